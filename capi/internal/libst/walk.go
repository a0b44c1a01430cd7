package libst

// #include <st.h>
// #include <stdint.h>
import "C"

import (
	"libstuwx/capi/internal/boundary"
	"libstuwx/core"
	"libstuwx/core/status"
)

// listWalk is a walk over files or procedures.
type listWalk[I core.File | core.Proc] struct {
	// list is given the view and scope, which is the handle that some walks are confined to.
	list       func(view *objectView, scope C.ulong) (core.List[I], error)
	scope      C.ulong
	empty, end error
}

func fileWalk() listWalk[core.File] {
	list := func(view *objectView, _ C.ulong) (core.List[core.File], error) { return view.Files() }
	return listWalk[core.File]{list: list, empty: status.FileRange, end: status.FileRange}
}

func procWalk() listWalk[core.Proc] {
	list := func(view *objectView, _ C.ulong) (core.List[core.Proc], error) { return view.Procs() }
	return listWalk[core.Proc]{list: list, empty: status.NoProcs, end: status.ProcRange}
}

func (w listWalk[I]) start(object C.uintptr_t, first *C.ulong) C.int {
	return findItem(object, first, func(view *objectView) (I, error) {
		list, err := w.list(view, w.scope)
		if err != nil {
			return 0, err
		}
		if list.Len() == 0 {
			return 0, w.empty
		}
		return list.At(0), nil
	})
}

func (w listWalk[I]) next(object C.uintptr_t, current C.ulong, next *C.ulong) C.int {
	return findItem(object, next, func(view *objectView) (I, error) {
		list, err := w.list(view, w.scope)
		if err != nil {
			return 0, err
		}
		position, found := list.Position(itemOf[I](view, current))
		if !found || position+1 == list.Len() {
			return 0, w.end
		}
		return list.At(position + 1), nil
	})
}

func (w listWalk[I]) count(object C.uintptr_t, count *C.uint) C.int {
	view, err := viewOf(object)
	if err != nil {
		return stStatus(err)
	}
	list, err := w.list(view, w.scope)
	*count = C.uint(list.Len())
	return stStatus(err)
}

// symbolWalk is a walk over one symbol table or both.
type symbolWalk int

const (
	allSymbols symbolWalk = iota
	localSymbols
	externalSymbols
)

// bounds returns the walk's symbols, from first up to limit, and the number in both tables.
func (w symbolWalk) bounds(o *core.Object) (first, limit, total core.Symbol, err error) {
	locals, externals, err := o.SymbolCounts()
	total = core.Symbol(locals + externals)
	switch w {
	case localSymbols:
		return 0, core.Symbol(locals), total, err
	case externalSymbols:
		return core.Symbol(locals), total, total, err
	}
	return 0, total, total, err
}

func (w symbolWalk) start(object C.uintptr_t, symbol *C.st_sym_t) C.int {
	return findItem(object, symbol, func(view *objectView) (core.Symbol, error) {
		first, limit, _, err := w.bounds(view.Object)
		switch {
		case err != nil || first < limit:
			return first, err
		case w == localSymbols:
			return 0, status.ObjLStripped
		}
		return 0, status.SymRange
	})
}

func (w symbolWalk) next(object C.uintptr_t, current C.st_sym_t, next *C.st_sym_t) C.int {
	return followItem(object, current, next, func(o *core.Object, symbol core.Symbol) (core.Symbol, error) {
		first, limit, total, err := w.bounds(o)
		switch {
		case err != nil:
			return 0, err
		case symbol >= total || symbol >= first && symbol+1 == limit:
			return 0, status.SymRange
		case symbol < first || symbol >= limit:
			return 0, status.InvalidSym
		}
		return symbol + 1, nil
	})
}

func (w symbolWalk) count(object C.uintptr_t, count *C.uint) C.int {
	view, err := viewOf(object)
	if err != nil {
		return stStatus(err)
	}
	first, limit, _, err := w.bounds(view.Object)
	*count = C.uint(limit - first)
	return stStatus(err)
}

//export go_st_obj_file_start
func go_st_obj_file_start(object C.uintptr_t, first *C.st_file_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return fileWalk().start(object, first)
}

//export go_st_obj_file_count
func go_st_obj_file_count(object C.uintptr_t, count *C.uint) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return fileWalk().count(object, count)
}

//export go_st_obj_file_next
func go_st_obj_file_next(object C.uintptr_t, current C.st_file_t, next *C.st_file_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return fileWalk().next(object, current, next)
}

//export go_st_obj_proc_start
func go_st_obj_proc_start(object C.uintptr_t, first *C.st_proc_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return procWalk().start(object, first)
}

//export go_st_obj_proc_count
func go_st_obj_proc_count(object C.uintptr_t, count *C.uint) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return procWalk().count(object, count)
}

//export go_st_obj_proc_next
func go_st_obj_proc_next(object C.uintptr_t, current C.st_proc_t, next *C.st_proc_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return procWalk().next(object, current, next)
}

//export go_st_obj_sym_start
func go_st_obj_sym_start(object C.uintptr_t, first *C.st_sym_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return allSymbols.start(object, first)
}

//export go_st_obj_sym_count
func go_st_obj_sym_count(object C.uintptr_t, count *C.uint) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return allSymbols.count(object, count)
}

//export go_st_obj_sym_next
func go_st_obj_sym_next(object C.uintptr_t, current C.st_sym_t, next *C.st_sym_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return allSymbols.next(object, current, next)
}

//export go_st_obj_lsym_start
func go_st_obj_lsym_start(object C.uintptr_t, first *C.st_sym_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return localSymbols.start(object, first)
}

//export go_st_obj_lsym_count
func go_st_obj_lsym_count(object C.uintptr_t, count *C.uint) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return localSymbols.count(object, count)
}

//export go_st_obj_lsym_next
func go_st_obj_lsym_next(object C.uintptr_t, current C.st_sym_t, next *C.st_sym_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return localSymbols.next(object, current, next)
}

//export go_st_obj_esym_start
func go_st_obj_esym_start(object C.uintptr_t, first *C.st_sym_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return externalSymbols.start(object, first)
}

//export go_st_obj_esym_count
func go_st_obj_esym_count(object C.uintptr_t, count *C.uint) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return externalSymbols.count(object, count)
}

//export go_st_obj_esym_next
func go_st_obj_esym_next(object C.uintptr_t, current C.st_sym_t, next *C.st_sym_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return externalSymbols.next(object, current, next)
}
