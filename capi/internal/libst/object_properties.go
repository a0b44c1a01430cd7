package libst

// #include <st.h>
// #include <stdint.h>
import "C"

import (
	"cmp"
	"syscall"
	"unsafe"

	"libstuwx/capi/internal/boundary"
	"libstuwx/core"
)

//export go_st_is_obj_shared
func go_st_is_obj_shared(object C.uintptr_t, isShared *C.st_bool_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	layout, err := askObject(object, (*core.Object).Layout)
	*isShared = stBool(layout.Shared)
	return stStatus(err)
}

//export go_st_is_obj_call_shared
func go_st_is_obj_call_shared(object C.uintptr_t, isCallShared *C.st_bool_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	layout, err := askObject(object, (*core.Object).Layout)
	*isCallShared = stBool(layout.CallShared)
	return stStatus(err)
}

//export go_st_is_obj_stripped
func go_st_is_obj_stripped(object C.uintptr_t, isStripped *C.st_bool_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	stripped, err := askObject(object, (*core.Object).Stripped)
	*isStripped = stBool(stripped)
	return stStatus(err)
}

//export go_st_obj_name
func go_st_obj_name(object C.uintptr_t, name *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	view, err := viewOf(object)
	if err == nil {
		*name = lendString(view.Name())
	}
	return stStatus(err)
}

//export go_st_obj_path
func go_st_obj_path(object C.uintptr_t, path *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	view, err := viewOf(object)
	if err == nil {
		*path = lendString(view.Path())
	}
	return stStatus(err)
}

//export go_st_obj_soname
func go_st_obj_soname(object C.uintptr_t, soname *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	dynamic, err := askObject(object, (*core.Object).Dynamic)
	*soname = lendOrNull(dynamic.Soname)
	return stStatus(err)
}

//export go_st_obj_rpath
func go_st_obj_rpath(object C.uintptr_t, runPath *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	dynamic, err := askObject(object, (*core.Object).Dynamic)
	*runPath = lendOrNull(dynamic.RunPath)
	return stStatus(err)
}

func lendOrNull(text string) C.uintptr_t {
	if text == "" {
		return 0
	}
	return lendString(text)
}

//export go_st_obj_libnames
func go_st_obj_libnames(object C.uintptr_t, names *C.uintptr_t, count *C.int) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	view, err := viewOf(object)
	if err != nil {
		return stStatus(err)
	}
	dynamic, err := view.Dynamic()
	if err := cmp.Or(err, dynamic.NeededErr); err != nil {
		return stStatus(err)
	}
	return stStatus(view.lend(func() error {
		if view.libraryNames == nil {
			view.libraryNames = stringArray(dynamic.Needed)
		}
		if view.libraryNames == nil {
			return syscall.ENOMEM
		}
		*names, *count = lendBytes(view.libraryNames), C.int(len(dynamic.Needed))
		return nil
	}))
}

// stringArray returns an array from malloc that points to each of texts and ends in NULL, or nil.
func stringArray(texts []string) []byte {
	block := cHeap{}.Allocate((len(texts) + 1) * C.sizeof_uintptr_t)
	if block != nil {
		clear(block)
		pointers := unsafe.Slice((*C.uintptr_t)(unsafe.Pointer(&block[0])), len(texts))
		for i, text := range texts {
			pointers[i] = lendString(text)
		}
	}
	return block
}

//export go_st_obj_text_start
func go_st_obj_text_start(object C.uintptr_t, start *C.st_addr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	layout, err := askObject(object, (*core.Object).Layout)
	*start = C.st_addr_t(layout.Text.Start)
	return stStatus(err)
}

//export go_st_obj_text_size
func go_st_obj_text_size(object C.uintptr_t, size *C.ulong) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	layout, err := askObject(object, (*core.Object).Layout)
	*size = C.ulong(layout.Text.Size())
	return stStatus(err)
}

//export go_st_obj_data_start
func go_st_obj_data_start(object C.uintptr_t, start *C.st_addr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	layout, err := askObject(object, (*core.Object).Layout)
	*start = C.st_addr_t(layout.Data.Start)
	return stStatus(err)
}

//export go_st_obj_data_size
func go_st_obj_data_size(object C.uintptr_t, size *C.ulong) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	layout, err := askObject(object, (*core.Object).Layout)
	*size = C.ulong(layout.Data.Size())
	return stStatus(err)
}

//export go_st_obj_bss_start
func go_st_obj_bss_start(object C.uintptr_t, start *C.st_addr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	layout, err := askObject(object, (*core.Object).Layout)
	*start = C.st_addr_t(layout.BSS.Start)
	return stStatus(err)
}

//export go_st_obj_bss_size
func go_st_obj_bss_size(object C.uintptr_t, size *C.ulong) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	layout, err := askObject(object, (*core.Object).Layout)
	*size = C.ulong(layout.BSS.Size())
	return stStatus(err)
}

//export go_st_obj_mem_addr
func go_st_obj_mem_addr(object C.uintptr_t, address C.st_addr_t, place *C.st_addr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	memory, err := askObject(object, func(o *core.Object) ([]byte, error) { return o.Memory(uint64(address)) })
	*place = lendBytes(memory)
	return stStatus(err)
}

//export go_st_obj_filehdr
func go_st_obj_filehdr(object C.uintptr_t, header *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	view, err := viewOf(object)
	if err != nil {
		return stStatus(err)
	}
	return stStatus(view.lend(func() (err error) {
		// A copy, since the header of an archive member is not aligned for a FILHDR.
		if view.fileHeader == nil {
			var stored []byte
			if stored, err = view.FileHeader(); err == nil {
				view.fileHeader, err = copyToCHeap(stored)
			}
		}
		*header = lendBytes(view.fileHeader)
		return err
	}))
}
