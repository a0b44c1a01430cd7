package libst

// #include <st.h>
// #include <stdint.h>
import "C"

import (
	"libstuwx/capi/internal/boundary"
	"libstuwx/core"
)

//export go_st_addr_to_line
func go_st_addr_to_line(object C.uintptr_t, address C.st_addr_t, line *C.st_line_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	view, err := viewOf(object)
	if err != nil {
		return stStatus(err)
	}
	found, err := view.LineAt(uint64(address))
	*line = C.st_line_t(found)
	return stStatus(err)
}

//export go_st_addr_to_proc
func go_st_addr_to_proc(object C.uintptr_t, address C.st_addr_t, proc *C.st_proc_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return findItem(object, proc, func(view *objectView) (core.Proc, error) { return view.ProcAt(uint64(address)) })
}

//export go_st_addr_to_file
func go_st_addr_to_file(object C.uintptr_t, address C.st_addr_t, file *C.st_file_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return findItem(object, file, func(view *objectView) (core.File, error) { return view.FileAt(uint64(address)) })
}

func symbolAt(object C.uintptr_t, address C.st_addr_t, within core.Segments, symbol *C.st_sym_t, byteOffset *C.int) C.int {
	return findItem(object, symbol, func(view *objectView) (core.Symbol, error) {
		found, offset, err := view.SymbolAt(uint64(address), within)
		*byteOffset = stDistance(offset)
		return found, err
	})
}

//export go_st_text_addr_to_sym
func go_st_text_addr_to_sym(object C.uintptr_t, address C.st_addr_t, symbol *C.st_sym_t, byteOffset *C.int) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return symbolAt(object, address, core.TextSegment, symbol, byteOffset)
}

//export go_st_data_addr_to_sym
func go_st_data_addr_to_sym(object C.uintptr_t, address C.st_addr_t, symbol *C.st_sym_t, byteOffset *C.int) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return symbolAt(object, address, core.DataSegment, symbol, byteOffset)
}

//export go_st_addr_to_sym
func go_st_addr_to_sym(object C.uintptr_t, address C.st_addr_t, symbol *C.st_sym_t, byteOffset *C.int) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return symbolAt(object, address, core.TextSegment|core.DataSegment, symbol, byteOffset)
}
