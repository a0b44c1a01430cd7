package libst

// #include <st.h>
// #include <stdint.h>
import "C"

import (
	"libstuwx/capi/internal/boundary"
	"libstuwx/core"
	"libstuwx/core/status"
)

//export go_st_file_lang
func go_st_file_lang(object C.uintptr_t, file C.st_file_t, language *C.uint) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	info, err := askItem(object, file, (*core.Object).FileInfo)
	*language = C.uint(info.Language)
	return stStatus(err)
}

//export go_st_file_name
func go_st_file_name(object C.uintptr_t, file C.st_file_t, name *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	info, err := askItem(object, file, (*core.Object).FileInfo)
	if err == nil && info.Name == "" {
		err = status.FileStripped
	}
	*name = lendString(info.Name)
	return stStatus(err)
}

//export go_st_is_file_locally_stripped
func go_st_is_file_locally_stripped(object C.uintptr_t, file C.st_file_t, isStripped *C.st_bool_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	info, err := askItem(object, file, (*core.Object).FileInfo)
	*isStripped = stBool(info.Stripped)
	return stStatus(err)
}

func fileProcWalk(file C.st_file_t) listWalk[core.Proc] {
	list := func(view *objectView, file C.st_file_t) (core.List[core.Proc], error) {
		return view.FileProcs(itemOf[core.File](view, file))
	}
	return listWalk[core.Proc]{list: list, scope: file, empty: status.NoFileProcs, end: status.ProcRange}
}

//export go_st_file_proc_start
func go_st_file_proc_start(object C.uintptr_t, file C.st_file_t, first *C.st_proc_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return fileProcWalk(file).start(object, first)
}

//export go_st_file_proc_count
func go_st_file_proc_count(object C.uintptr_t, file C.st_file_t, count *C.uint) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return fileProcWalk(file).count(object, count)
}

//export go_st_file_proc_next
func go_st_file_proc_next(object C.uintptr_t, file C.st_file_t, current C.st_proc_t, next *C.st_proc_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return fileProcWalk(file).next(object, current, next)
}

//export go_st_file_sym_start
func go_st_file_sym_start(object C.uintptr_t, file C.st_file_t, first *C.st_sym_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return followItem(object, file, first, (*core.Object).FileSymbol)
}
