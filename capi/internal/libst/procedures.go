package libst

// #include <st.h>
// #include <stdint.h>
import "C"

import (
	"libstuwx/capi/internal/boundary"
	"libstuwx/core"
	"libstuwx/core/status"
)

//export go_st_proc_addr
func go_st_proc_addr(object C.uintptr_t, proc C.st_proc_t, address *C.st_addr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	entry, err := askItem(object, proc, (*core.Object).ProcAddress)
	*address = C.st_addr_t(entry)
	return stStatus(err)
}

//export go_st_proc_sym
func go_st_proc_sym(object C.uintptr_t, proc C.st_proc_t, symbol *C.st_sym_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return followItem(object, proc, symbol, (*core.Object).ProcSymbol)
}

//export go_st_proc_name
func go_st_proc_name(object C.uintptr_t, proc C.st_proc_t, name *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return giveName(object, proc, name, (*core.Object).ProcName)
}

//export go_st_proc_to_file
func go_st_proc_to_file(object C.uintptr_t, proc C.st_proc_t, file *C.st_file_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return followItem(object, proc, file, (*core.Object).ProcFile)
}

//export go_st_is_alternate_entry
func go_st_is_alternate_entry(object C.uintptr_t, proc C.st_proc_t, isAlternate *C.st_bool_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	lines, err := askItem(object, proc, (*core.Object).ProcLines)
	*isAlternate = stBool(lines.Alternate)
	return stStatus(err)
}

func giveLine(known int, err error, line *C.st_line_t) C.int {
	if err == nil && known < 0 {
		err = status.NoLines
	}
	*line = C.st_line_t(known)
	return stStatus(err)
}

//export go_st_proc_start_line
func go_st_proc_start_line(object C.uintptr_t, proc C.st_proc_t, line *C.st_line_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	lines, err := askItem(object, proc, (*core.Object).ProcLines)
	return giveLine(lines.First, err, line)
}

//export go_st_proc_end_line
func go_st_proc_end_line(object C.uintptr_t, proc C.st_proc_t, line *C.st_line_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	lines, err := askItem(object, proc, (*core.Object).ProcLines)
	if err == nil && lines.Alternate && lines.Last < 0 {
		err = status.Alternate
	}
	return giveLine(lines.Last, err, line)
}

//export go_st_outer_proc_end_line
func go_st_outer_proc_end_line(object C.uintptr_t, proc C.st_proc_t, line *C.st_line_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	lines, err := askItem(object, proc, (*core.Object).ProcLines)
	return giveLine(lines.OuterLast, err, line)
}

//export go_st_check_proc_line_range
func go_st_check_proc_line_range(object C.uintptr_t, proc C.st_proc_t, line C.ulong, found *C.st_proc_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	lines, err := askItem(object, proc, (*core.Object).ProcLines)
	if err == nil && (lines.First < 0 || int(line) < lines.First || int(line) > lines.Last) {
		err = status.ForeachContinue
	}
	*found = proc
	return stStatus(err)
}

func sortedProcWalk() listWalk[core.Proc] {
	list := func(view *objectView, _ C.ulong) (core.List[core.Proc], error) { return view.ProcsByAddress() }
	return listWalk[core.Proc]{list: list, empty: status.NoProcs, end: status.ProcRange}
}

//export go_st_proc_sort
func go_st_proc_sort(object C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	_, err := askObject(object, (*core.Object).ProcsByAddress)
	return stStatus(err)
}

//export go_st_proc_sorted_start
func go_st_proc_sorted_start(object C.uintptr_t, first *C.st_proc_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return sortedProcWalk().start(object, first)
}

//export go_st_proc_sorted_next
func go_st_proc_sorted_next(object C.uintptr_t, current C.st_proc_t, next *C.st_proc_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return sortedProcWalk().next(object, current, next)
}
