package core

import (
	"unsafe"

	"libstuwx/internal/published"
)

func init() { published.TablesOf = tablesOf }

func tablesOf(object any) uintptr {
	if o := object.(*Object); !o.IsArchive() {
		return uintptr(unsafe.Pointer(o.lookup.View))
	}
	return 0
}
