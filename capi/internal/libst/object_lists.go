package libst

// #include <st.h>
// #include <stdint.h>
import "C"

import (
	"cmp"
	"slices"
	"sort"
	"sync"

	"libstuwx/capi/internal/boundary"
	"libstuwx/core"
	"libstuwx/core/status"
)

// objectList is what an st_objlist_t stands for. It is never empty.
type objectList struct {
	// entries is only appended to or replaced, so a search can go on without the lock.
	entries  []listEntry
	lastRank C.ulong
}

type listEntry struct {
	*objectView
	handle C.uintptr_t
	// rank rises along the list and is never reused, so a walk keeps its place through any edit.
	rank C.ulong
}

var (
	objectLists boundary.Registry[objectList]
	// listMutex guards every list, and whether an object is on one.
	listMutex sync.Mutex
)

// withdrawUnlisted ends an object's handle, unless a list holds it.
func withdrawUnlisted(handle uintptr) (*openObject, error) {
	listMutex.Lock()
	defer listMutex.Unlock()
	open := openObjects.Find(handle)
	if open == nil {
		return nil, status.InvalidObj
	}
	if open.listed {
		return nil, status.ObjInUse
	}
	return openObjects.Remove(handle), nil
}

// editList runs edit on an object and a list, which is a new one if its handle is NULL.
func editList(handle, object C.uintptr_t, edit func(*objectList, *objectView) error) C.int {
	listMutex.Lock()
	defer listMutex.Unlock()
	view, err := viewOf(object)
	if err != nil {
		return stStatus(err)
	}
	list := objectLists.Find(uintptr(handle))
	if handle == 0 {
		list = &objectList{}
	}
	if list == nil {
		return stStatus(status.InvalidObj)
	}
	return stStatus(edit(list, view))
}

//export go_st_objlist_append
func go_st_objlist_append(handle *C.uintptr_t, object C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return editList(*handle, object, func(list *objectList, view *objectView) error {
		if view.owner.listed || view.owner.whole.IsArchive() {
			return status.InvalidObjListAppend
		}
		if *handle == 0 {
			added, err := objectLists.Add(list)
			if err != nil {
				return err
			}
			*handle = C.uintptr_t(added)
		}
		list.lastRank++
		list.entries, view.owner.listed = append(list.entries, listEntry{view, object, list.lastRank}), true
		return nil
	})
}

//export go_st_objlist_delete
func go_st_objlist_delete(handle *C.uintptr_t, object C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return editList(*handle, object, func(list *objectList, view *objectView) error {
		at := slices.IndexFunc(list.entries, func(entry listEntry) bool { return entry.handle == object })
		if at < 0 {
			return status.NoObjListObj
		}
		list.entries, view.owner.listed = slices.Concat(list.entries[:at], list.entries[at+1:]), false
		if len(list.entries) == 0 {
			objectLists.Remove(uintptr(*handle))
			*handle = 0
		}
		return nil
	})
}

//export go_st_objlist_close
func go_st_objlist_close(handle C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	listMutex.Lock()
	defer listMutex.Unlock()
	list := objectLists.Remove(uintptr(handle))
	if list == nil {
		return stStatus(status.InvalidObj)
	}
	for _, entry := range list.entries {
		openObjects.Remove(uintptr(entry.handle)).close()
	}
	return 0
}

func entriesOf(handle C.uintptr_t) ([]listEntry, error) {
	listMutex.Lock()
	defer listMutex.Unlock()
	if list := objectLists.Find(uintptr(handle)); list != nil {
		return list.entries, nil
	}
	if handle == 0 {
		return nil, status.ObjListEmpty
	}
	return nil, status.InvalidObj
}

//export go_st_objlist_first
func go_st_objlist_first(list C.uintptr_t, object *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	entries, err := entriesOf(list)
	if err == nil {
		*object = entries[0].handle
	}
	return stStatus(err)
}

//export go_st_objlist_last
func go_st_objlist_last(list C.uintptr_t, object *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	entries, err := entriesOf(list)
	if err == nil {
		*object = entries[len(entries)-1].handle
	}
	return stStatus(err)
}

// go_st_foreach_obj is one step of the walk: it gives the object after the one at rank, and its rank.
//
//export go_st_foreach_obj
func go_st_foreach_obj(list C.uintptr_t, rank *C.ulong, object *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	entries, err := entriesOf(list)
	if err != nil {
		return stStatus(err)
	}
	at := sort.Search(len(entries), func(i int) bool { return entries[i].rank > *rank })
	if at == len(entries) {
		return stStatus(status.ObjEnd)
	}
	*rank, *object = entries[at].rank, entries[at].handle
	return 0
}

// findListed writes the first object that matches.
func findListed(list C.uintptr_t, object *C.uintptr_t, none status.Code, matches func(*objectView) bool) C.int {
	entries, err := entriesOf(list)
	if err != nil {
		return stStatus(err)
	}
	for _, entry := range entries {
		if matches(entry.objectView) {
			*object = entry.handle
			return 0
		}
	}
	return C.int(none)
}

// findOwner writes the object that can answer a question about a handle.
func findOwner[I item, T any](list C.uintptr_t, handle C.ulong, object *C.uintptr_t, none status.Code, question func(*core.Object, I) (T, error)) C.int {
	return findListed(list, object, none, func(view *objectView) bool {
		id := itemOf[I](view, handle)
		if id == noItem {
			return false
		}
		_, err := question(view.Object, id)
		return err == nil
	})
}

//export go_st_addr_to_obj
func go_st_addr_to_obj(list C.uintptr_t, cAddress C.st_addr_t, object *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	address := uint64(cAddress)
	return findListed(list, object, status.AddrObj, func(view *objectView) bool {
		layout, _ := view.Layout()
		return layout.Text.Contains(address) || layout.Data.Contains(address) || layout.BSS.Contains(address)
	})
}

//export go_st_file_to_obj
func go_st_file_to_obj(list C.uintptr_t, file C.st_file_t, object *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return findOwner(list, file, object, status.FileObj, (*core.Object).FileInfo)
}

//export go_st_proc_to_obj
func go_st_proc_to_obj(list C.uintptr_t, proc C.st_proc_t, object *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return findOwner(list, proc, object, status.ProcObj, (*core.Object).ProcAddress)
}

//export go_st_sym_to_obj
func go_st_sym_to_obj(list C.uintptr_t, symbol C.st_sym_t, object *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return findOwner(list, symbol, object, status.SymObj, (*core.Object).SymbolInfo)
}

//export go_st_objlist_external_name_sym
func go_st_objlist_external_name_sym(list C.uintptr_t, cName *C.char, symbol *C.st_sym_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	entries, listErr := entriesOf(list)
	name, nameErr := viewString(cName)
	if err := cmp.Or(listErr, nameErr); err != nil {
		return stStatus(err)
	}
	outcome := status.NameSym
	for _, entry := range entries {
		found, err := entry.ExternalSymbol(name, entry.nameFlags())
		if err != nil {
			continue
		}
		info, err := entry.SymbolInfo(found)
		defined := err == nil && !info.Undefined
		if defined || outcome != status.OK {
			*symbol, outcome = handleOf(entry.objectView, found), status.OK
		}
		if defined {
			break
		}
	}
	return C.int(outcome)
}
