package libst

// #include <st.h>
// #include <stdint.h>
import "C"

import (
	"libstuwx/capi/internal/boundary"
	"libstuwx/core"
)

//export go_st_sym_value
func go_st_sym_value(object C.uintptr_t, symbol C.st_sym_t, value *C.ulong) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	info, err := askItem(object, symbol, (*core.Object).SymbolInfo)
	*value = C.ulong(info.Value)
	return stStatus(err)
}

//export go_st_sym_type
func go_st_sym_type(object C.uintptr_t, symbol C.st_sym_t, symbolType *C.uint) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	info, err := askItem(object, symbol, (*core.Object).SymbolInfo)
	*symbolType = C.uint(info.Type)
	return stStatus(err)
}

//export go_st_sym_class
func go_st_sym_class(object C.uintptr_t, symbol C.st_sym_t, storageClass *C.uint) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	info, err := askItem(object, symbol, (*core.Object).SymbolInfo)
	*storageClass = C.uint(info.Class)
	return stStatus(err)
}

//export go_st_sym_size
func go_st_sym_size(object C.uintptr_t, symbol C.st_sym_t, size *C.ulong) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	bytes, err := askItem(object, symbol, (*core.Object).SymbolSize)
	*size = C.ulong(bytes)
	return stStatus(err)
}

//export go_st_is_sym_local
func go_st_is_sym_local(object C.uintptr_t, symbol C.st_sym_t, isLocal *C.st_bool_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	info, err := askItem(object, symbol, (*core.Object).SymbolInfo)
	*isLocal = stBool(!info.External)
	return stStatus(err)
}

//export go_st_is_sym_global
func go_st_is_sym_global(object C.uintptr_t, symbol C.st_sym_t, isGlobal *C.st_bool_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	info, err := askItem(object, symbol, (*core.Object).SymbolInfo)
	*isGlobal = stBool(info.External)
	return stStatus(err)
}

//export go_st_is_sym_weak
func go_st_is_sym_weak(object C.uintptr_t, symbol C.st_sym_t, isWeak *C.st_bool_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	info, err := askItem(object, symbol, (*core.Object).SymbolInfo)
	*isWeak = stBool(info.Weak)
	return stStatus(err)
}

//export go_st_sym_to_file
func go_st_sym_to_file(object C.uintptr_t, symbol C.st_sym_t, file *C.st_file_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return followItem(object, symbol, file, (*core.Object).SymbolFile)
}

//export go_st_external_name_sym
func go_st_external_name_sym(object C.uintptr_t, cName *C.char, symbol *C.st_sym_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return findItem(object, symbol, func(view *objectView) (core.Symbol, error) {
		name, err := viewString(cName)
		if err != nil {
			return 0, err
		}
		return view.ExternalSymbol(name, view.nameFlags())
	})
}

//export go_st_sym_to_outer_scope_sym
func go_st_sym_to_outer_scope_sym(object C.uintptr_t, symbol C.st_sym_t, outer *C.st_sym_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return followItem(object, symbol, outer, (*core.Object).OuterScope)
}

//export go_st_end_sym
func go_st_end_sym(object C.uintptr_t, symbol C.st_sym_t, end *C.st_sym_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return followItem(object, symbol, end, (*core.Object).EndSymbol)
}

//export go_st_proc_end_sym
func go_st_proc_end_sym(object C.uintptr_t, symbol C.st_sym_t, end *C.st_sym_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return followItem(object, symbol, end, (*core.Object).ProcEndSymbol)
}

//export go_st_frame_offset_to_sym
func go_st_frame_offset_to_sym(object C.uintptr_t, proc C.st_proc_t, frameOffset C.int, symbol *C.st_sym_t, byteOffset *C.int) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return followItem(object, proc, symbol, func(o *core.Object, proc core.Proc) (core.Symbol, error) {
		found, offset, err := o.FrameSymbol(proc, int(frameOffset))
		*byteOffset = stDistance(uint64(offset))
		return found, err
	})
}
