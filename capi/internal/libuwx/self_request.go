//go:build amd64 || arm64

package libuwx

// #include <uwx.h>
// #include "self_request.h"
import "C"

import (
	"sync"
	"syscall"
	"unsafe"

	"libstuwx/capi/internal/boundary"
	"libstuwx/capi/internal/loaded"
	"libstuwx/core"
	"libstuwx/internal/hostelf"
)

// These exports may run in a handler that interrupted malloc, so they must not call it.

func moduleOf(request *C.struct_module_request) loaded.Module {
	return loaded.Module{
		Path:     unsafe.String((*byte)(unsafe.Pointer(request.path)), request.path_length),
		Segments: unsafe.Slice((*hostelf.Segment)(request.segments), request.segment_count),
		Bias:     uint64(request.bias),
		Identity: uint64(request.identity),
		Stamp:    uint64(request.stamp),
		IsVDSO:   bool(request.is_vdso),
	}
}

func moduleOptions() core.Options { return boundary.OpenOptions(true) }

//export go_index_module
func go_index_module(request *C.struct_index_request) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, C.UWX_OK)
	module := moduleOf(&request.module)
	table := module.CallFrames(!bool(request.module.has_search_table), moduleOptions())
	if table.Count == 0 {
		return C.UWX_OK
	}
	lasting, err := syscall.Mmap(-1, 0, len(table.Data), syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		return C.UWX_ERR_NOMEM
	}
	request.answer.start, request.answer.size = C.uint64_t(uintptr(unsafe.Pointer(&lasting[0]))), C.uint64_t(copy(lasting, table.Data))
	request.answer.count, request.answer.code_base = C.uint64_t(table.Count), C.uint64_t(table.CodeBase)
	return C.UWX_OK
}

// ownModules serves every environment, since clients make one for each trace and may never free it.
var ownModules struct {
	sync.Mutex
	loaded.Set
	position
}

//export go_name_address
func go_name_address(request *C.struct_names_request) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, C.UWX_OK)
	ownModules.Lock()
	defer ownModules.Unlock()
	module := moduleOf(&request.module)
	object := ownModules.Object(&module, moduleOptions)
	if object == nil {
		return C.UWX_OK
	}
	address := uint64(request.ip) - module.Bias
	if ownModules.Frames = ownModules.Frames[:0]; request.wants_source {
		ownModules.findBoth(object, address, address)
	} else {
		ownModules.findFunction(object, address, address)
	}

	level := int(request.level)
	request.offset, request.line = C.uint64_t(ownModules.Offset), C.int(ownModules.lineAt(level))
	request.next_level = C.int(ownModules.nextLevel(level))
	request.needed = 0
	request.function = appendText(request, ownModules.Function)
	request.inlined = appendText(request, ownModules.inlinedAt(level))
	request.file = appendText(request, ownModules.fileAt(level))
	return C.UWX_OK
}

// appendText returns nil for "", and if there is no room.
func appendText(request *C.struct_names_request, text string) *C.char {
	start := request.needed
	if request.needed += C.uint64_t(len(text) + 1); text == "" || request.needed > request.capacity {
		return nil
	}
	room := unsafe.Slice((*byte)(unsafe.Pointer(request.text)), request.capacity)[start:]
	room[copy(room, text)] = 0
	return (*C.char)(unsafe.Pointer(&room[0]))
}
