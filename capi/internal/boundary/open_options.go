package boundary

// #cgo CFLAGS: -D_GNU_SOURCE -Wall -Wextra -Werror -Wno-unused-parameter
// #include <stdlib.h>
// static inline const char *debug_path_from_environment(void) { return secure_getenv("ST_DEBUG_PATH"); }
import "C"

import (
	"path/filepath"
	"sync/atomic"

	"libstuwx/core"
)

var chosenDebugPath atomic.Pointer[string]

// SetDebugPath puts directories before those of ST_DEBUG_PATH.
func SetDebugPath(directories string) { chosenDebugPath.Store(&directories) }

// OpenOptions returns the options for every object that the C interface opens. Go's own copy of
// the environment would miss what the host sets after loading.
func OpenOptions(force bool) core.Options {
	var directories []string
	if chosen := chosenDebugPath.Load(); chosen != nil {
		directories = filepath.SplitList(*chosen)
	}
	inherited := C.GoString(C.debug_path_from_environment())
	return core.Options{Force: force, ListParts: true, Borrow: true, SystemCalls: true, DebugDirs: append(directories, filepath.SplitList(inherited)...)}
}
