package libst

// #include <st.h>
// #include <stdint.h>
import "C"

import (
	"slices"

	"libstuwx/capi/internal/boundary"
	"libstuwx/core"
	"libstuwx/core/status"
)

func dynamicEntryAt(o *core.Object, position dynamicEntry) (core.DynamicEntry, error) {
	dynamic, err := o.Dynamic()
	if err != nil {
		return core.DynamicEntry{}, err
	}
	if position >= dynamicEntry(len(dynamic.Entries)) {
		return core.DynamicEntry{}, status.InvalidDyn
	}
	return dynamic.Entries[position], nil
}

// reachDynamicEntry is a step of the walk, for which a missing entry is the end.
func reachDynamicEntry(o *core.Object, position dynamicEntry) (dynamicEntry, error) {
	_, err := dynamicEntryAt(o, position)
	if status.Of(err) == status.InvalidDyn {
		err = status.DynRange
	}
	return position, err
}

//export go_st_dyn_start
func go_st_dyn_start(object C.uintptr_t, first *C.st_dynscn_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return findItem(object, first, func(view *objectView) (dynamicEntry, error) { return reachDynamicEntry(view.Object, 0) })
}

//export go_st_dyn_count
func go_st_dyn_count(object C.uintptr_t, count *C.uint) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	dynamic, err := askObject(object, (*core.Object).Dynamic)
	*count = C.uint(len(dynamic.Entries))
	return stStatus(err)
}

//export go_st_dyn_next
func go_st_dyn_next(object C.uintptr_t, current C.st_dynscn_t, next *C.st_dynscn_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return followItem(object, current, next, func(o *core.Object, position dynamicEntry) (dynamicEntry, error) {
		if _, err := dynamicEntryAt(o, position); err != nil {
			return 0, err
		}
		return reachDynamicEntry(o, position+1)
	})
}

//export go_st_dyn_find_tag
func go_st_dyn_find_tag(object C.uintptr_t, tag C.uint, found *C.st_dynscn_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return findItem(object, found, func(view *objectView) (dynamicEntry, error) {
		dynamic, err := view.Dynamic()
		position := slices.IndexFunc(dynamic.Entries, func(entry core.DynamicEntry) bool { return entry.Tag == uint32(tag) })
		if err == nil && position < 0 {
			err = status.InvalidTag
		}
		return dynamicEntry(position), err
	})
}

//export go_st_dyn_tag
func go_st_dyn_tag(object C.uintptr_t, handle C.st_dynscn_t, tag *C.uint) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	entry, err := askItem(object, handle, dynamicEntryAt)
	*tag = C.uint(entry.Tag)
	return stStatus(err)
}

//export go_st_dyn_value
func go_st_dyn_value(object C.uintptr_t, handle C.st_dynscn_t, value *C.ulong) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	entry, err := askItem(object, handle, dynamicEntryAt)
	*value = C.ulong(entry.Value)
	return stStatus(err)
}

//export go_st_dyn_addr
func go_st_dyn_addr(object C.uintptr_t, handle C.st_dynscn_t, place *C.st_addr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	memory, err := askItem(object, handle, func(o *core.Object, position dynamicEntry) ([]byte, error) {
		entry, err := dynamicEntryAt(o, position)
		if err != nil {
			return nil, err
		}
		if !entry.IsAddress {
			return nil, status.DynNotAddress
		}
		return o.Memory(entry.Value)
	})
	*place = lendBytes(memory)
	return stStatus(err)
}
