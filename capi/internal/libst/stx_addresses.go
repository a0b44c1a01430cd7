package libst

// #include <st_ext.h>
// #include <stdint.h>
import "C"

import (
	"syscall"

	"libstuwx/capi/internal/boundary"
	"libstuwx/core"
)

// askByName asks an object about the caller's string.
func askByName[T any](object C.uintptr_t, name *C.char, question func(*core.Object, string) (T, error)) (answer T, err error) {
	text, err := viewString(name)
	if err != nil {
		return answer, err
	}
	return askObject(object, func(o *core.Object) (T, error) { return question(o, text) })
}

//export go_stx_line_to_addrs
func go_stx_line_to_addrs(object C.uintptr_t, file *C.char, line C.st_line_t, addresses *C.uintptr_t, count *C.size_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	found, err := askByName(object, file, func(o *core.Object, file string) ([]uint64, error) { return o.LineAddresses(file, int(line)) })
	if err == nil {
		err = handOverArray(found, addresses, count)
	}
	return stStatus(err)
}

//export go_stx_offset_to_addr
func go_stx_offset_to_addr(object C.uintptr_t, offset C.ulong, address *C.st_addr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	found, err := askObject(object, func(o *core.Object) (uint64, error) { return o.OffsetAddress(uint64(offset)) })
	*address = C.st_addr_t(found)
	return stStatus(err)
}

//export go_stx_section_range
func go_stx_section_range(object C.uintptr_t, name *C.char, start *C.st_addr_t, size *C.ulong) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	found, err := askByName(object, name, (*core.Object).SectionRange)
	*start, *size = C.st_addr_t(found.Start), C.ulong(found.Size())
	return stStatus(err)
}

//export go_stx_runtime_to_addr
func go_stx_runtime_to_addr(pid C.int, runtimeAddress C.st_addr_t, address *C.st_addr_t, path *C.char, length C.int) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	module, found, err := core.LinkAddress(int(pid), uint64(runtimeAddress))
	if err != nil {
		return stStatus(err)
	}
	*address = C.st_addr_t(found)
	lost, err := copyToBuffer(path, length, module)
	if lost > 0 {
		err = syscall.ERANGE
	}
	return stStatus(err)
}
