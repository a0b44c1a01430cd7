package libst

// #include <st.h>
// #include <stdint.h>
// #include <stdlib.h>
// #include "debuginfod.h"
import "C"

import (
	"errors"
	"sync/atomic"
	"syscall"
	"unsafe"

	"libstuwx/capi/internal/boundary"
	"libstuwx/core"
)

//export go_stx_obj_open_debuginfod
func go_stx_obj_open_debuginfod(object *C.uintptr_t, path *C.char, flags C.uint) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	handle, err := openPath(path, flags, openAndDownload)
	*object = C.uintptr_t(handle)
	return stStatus(err)
}

// openAndDownload does all its downloading before it returns, since a lookup may come from a crash handler.
func openAndDownload(path string, options core.Options) (*core.Object, error) {
	var opened atomic.Bool
	defer opened.Store(true)
	options.Download = func(buildID string) (string, error) {
		if opened.Load() {
			return "", nil
		}
		return download(buildID)
	}
	object, err := core.Open(path, options)
	if err == nil {
		_, _ = object.Companions() // what goes wrong here is the lookups' to report
	}
	return object, err
}

func download(buildID string) (string, error) {
	id := (*C.char)(unsafe.Pointer(unsafe.StringData(buildID + "\x00")))
	var path *C.char
	switch failure := syscall.Errno(C.download_debug_file(id, &path)); failure {
	case 0:
		defer C.free(unsafe.Pointer(path))
		return C.GoString(path), nil
	case syscall.ELIBACC:
		return "", errors.New("libdebuginfod.so.1 cannot be loaded")
	case syscall.ENOSYS:
		return "", errors.New("DEBUGINFOD_URLS names no server")
	default:
		return "", failure
	}
}
