package libst

// #include <st_ext.h>
// #include <stdint.h>
import "C"

import (
	"strings"
	"unsafe"

	"libstuwx/capi/internal/boundary"
	"libstuwx/core"
)

// stxDebugFile mirrors stx_debug_file_t, whose constants are core's.
type stxDebugFile struct {
	size          uint32
	role, outcome int32
	path          uintptr
}

var _ [C.sizeof_stx_debug_file_t]byte = [unsafe.Sizeof(stxDebugFile{})]byte{}

//export go_stx_set_debug_path
func go_stx_set_debug_path(directories *C.char) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	chosen, _ := viewString(directories)
	boundary.SetDebugPath(strings.Clone(chosen))
	return 0
}

//export go_stx_obj_debug_files
func go_stx_obj_debug_files(object C.uintptr_t, files *C.uintptr_t, count *C.size_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	companions, err := askObject(object, (*core.Object).Companions)
	if err != nil {
		return stStatus(err)
	}
	records := make([]stxDebugFile, len(companions))
	for i, c := range companions {
		records[i] = stxDebugFile{C.sizeof_stx_debug_file_t, int32(c.Role), int32(c.Outcome), uintptr(lendString(c.Path))}
	}
	return stStatus(handOverArray(records, files, count))
}

//export go_stx_obj_build_id
func go_stx_obj_build_id(object C.uintptr_t, id *C.uintptr_t, length *C.size_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	found, err := askObject(object, (*core.Object).BuildID)
	*id, *length = C.uintptr_t(boundary.Borrowed(found)), C.size_t(len(found))
	return stStatus(err)
}
