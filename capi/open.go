package main

// #include <stdlib.h>
// static inline const char *debug_path_from_environment(void) { return secure_getenv("ST_DEBUG_PATH"); }
import "C"

import (
	"path/filepath"
	"sync/atomic"

	"libstuwx/core"
)

// chosenDebugPath is what stx_set_debug_path was last given.
var chosenDebugPath atomic.Pointer[string]

// openOptions returns the options for every object that the C interface opens. Go's own copy of
// the environment would miss what the host sets after loading.
func openOptions(force bool) core.Options {
	var directories []string
	if chosen := chosenDebugPath.Load(); chosen != nil {
		directories = filepath.SplitList(*chosen)
	}
	inherited := C.GoString(C.debug_path_from_environment())
	return core.Options{Force: force, DebugDirs: append(directories, filepath.SplitList(inherited)...)}
}
