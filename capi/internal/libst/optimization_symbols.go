package libst

// #include <st.h>
// #include <stdint.h>
import "C"

import (
	"cmp"
	"unsafe"

	"libstuwx/capi/internal/boundary"
	"libstuwx/capi/internal/tagged"
	"libstuwx/core"
	"libstuwx/core/status"
)

// optimizationTable is what an st_pt_t stands for. Like its parts it is guarded by taggedMutex.
type optimizationTable struct {
	*tagged.Table
	// parts are the handles given out so far, by procedure descriptor.
	parts map[int]uintptr
}

// optimizationPart is what an st_pp_t stands for.
type optimizationPart struct {
	table *optimizationTable
	index int
}

var (
	optimizationTables boundary.Registry[optimizationTable]
	optimizationParts  boundary.Registry[optimizationPart]
)

func setUpTable(files, procs, opts []byte) (C.st_pt_t, error) {
	table, err := tagged.ParseTable(files, procs, opts, cHeap{})
	if err != nil {
		return 0, err
	}
	handle, err := optimizationTables.Add(&optimizationTable{table, map[int]uintptr{}})
	if err != nil {
		table.Free()
	}
	return C.st_pt_t(handle), err
}

func useTable(handle C.st_pt_t, action func(*optimizationTable) error) C.int {
	taggedMutex.Lock()
	defer taggedMutex.Unlock()
	table := optimizationTables.Find(uintptr(handle))
	if table == nil {
		return stStatus(status.PPODERange)
	}
	return stStatus(action(table))
}

func freeTable(handle C.st_pt_t) C.int {
	return useTable(handle, func(table *optimizationTable) error {
		optimizationTables.Remove(uintptr(handle))
		for _, part := range table.parts {
			optimizationParts.Remove(part)
		}
		table.Free()
		return nil
	})
}

// writePart writes the handle of a procedure's part. The part is not read yet, so that a walk can
// pass one that is damaged.
func (t *optimizationTable) writePart(index int, part *C.st_pp_t) error {
	if _, err := t.HasEntries(index); err != nil {
		return err
	}
	if t.parts[index] == 0 {
		handle, err := optimizationParts.Add(&optimizationPart{t, index})
		if err != nil {
			return err
		}
		t.parts[index] = handle
	}
	*part = C.st_pp_t(t.parts[index])
	return nil
}

func (t *optimizationTable) writePartAfter(index int, part *C.st_pp_t) error {
	next, err := t.NextWithEntries(index)
	if err != nil {
		return err
	}
	return t.writePart(next, part)
}

func findPartList(handle C.st_pp_t) (*tagged.List, error) {
	part := optimizationParts.Find(uintptr(handle))
	if part == nil {
		return nil, status.PPODERange
	}
	return part.table.Part(part.index)
}

func hasEntries(handle C.st_pt_t, index int, has *C.st_bool_t) C.int {
	return useTable(handle, func(table *optimizationTable) error {
		found, err := table.HasEntries(index)
		*has = stBool(found)
		return err
	})
}

func partAt(handle C.st_pt_t, index int, part *C.st_pp_t) C.int {
	return useTable(handle, func(table *optimizationTable) error { return table.writePart(index, part) })
}

// optimizationTable returns the view's table, which is set up anew after an st_pt_cleanup.
func (v *objectView) optimizationTable() (table C.st_pt_t, err error) {
	err = v.lend(func() error {
		if optimizationTables.Find(uintptr(v.table)) == nil {
			files, procs, opts, err := v.OptimizationTables()
			if err != nil {
				return err
			}
			if v.table, err = setUpTable(files, procs, opts); err != nil {
				return err
			}
		}
		table = v.table
		return nil
	})
	return table, err
}

// descriptorOf returns an object's table, and the index in it of a procedure. It fails with
// status.PPODERange for a procedure that has no descriptor.
func descriptorOf(object C.uintptr_t, proc C.st_proc_t) (table C.st_pt_t, index int, err error) {
	view, err := viewOf(object)
	if err != nil {
		return 0, 0, err
	}
	if index, err = view.ProcIndex(itemOf[core.Proc](view, proc)); err != nil {
		return 0, 0, err
	}
	table, err = view.optimizationTable()
	return table, index, err
}

//export go_st_obj_pt
func go_st_obj_pt(object C.uintptr_t, table *C.st_pt_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	view, err := viewOf(object)
	if err == nil {
		*table, err = view.optimizationTable()
	}
	return stStatus(err)
}

//export go_st_obj_proc_has_ppod
func go_st_obj_proc_has_ppod(object C.uintptr_t, proc C.st_proc_t, has *C.st_bool_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	table, index, err := descriptorOf(object, proc)
	if status.Of(err) == status.PPODERange {
		*has = C.False
		return 0
	}
	if err != nil {
		return stStatus(err)
	}
	return hasEntries(table, index, has)
}

//export go_st_obj_proc_pp
func go_st_obj_proc_pp(object C.uintptr_t, proc C.st_proc_t, part *C.st_pp_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	table, index, err := descriptorOf(object, proc)
	if err != nil {
		return stStatus(err)
	}
	return partAt(table, index, part)
}

//export go_st_pt_setup
func go_st_pt_setup(files unsafe.Pointer, filesSize C.uint, procs unsafe.Pointer, procsSize C.uint, opts unsafe.Pointer, optsSize C.uint, table *C.st_pt_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	fileBytes, filesErr := viewBytes(files, filesSize)
	procBytes, procsErr := viewBytes(procs, procsSize)
	optBytes, optsErr := viewBytes(opts, optsSize)
	err := cmp.Or(filesErr, procsErr, optsErr)
	if err == nil {
		*table, err = setUpTable(fileBytes, procBytes, optBytes)
	}
	return stStatus(err)
}

//export go_st_pt_cleanup
func go_st_pt_cleanup(table C.st_pt_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return freeTable(table)
}

//export go_st_pt_start
func go_st_pt_start(handle C.st_pt_t, first *C.st_pp_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return useTable(handle, func(table *optimizationTable) error { return table.writePartAfter(-1, first) })
}

//export go_st_pt_next
func go_st_pt_next(handle C.st_pt_t, current C.st_pp_t, next *C.st_pp_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return useTable(handle, func(table *optimizationTable) error {
		part := optimizationParts.Find(uintptr(current))
		if part == nil || part.table != table {
			return status.PPODERange
		}
		return table.writePartAfter(part.index, next)
	})
}

//export go_st_proc_has_ppod
func go_st_proc_has_ppod(table C.st_pt_t, index C.int, has *C.st_bool_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return hasEntries(table, int(index), has)
}

//export go_st_proc_pp
func go_st_proc_pp(table C.st_pt_t, index C.int, part *C.st_pp_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return partAt(table, int(index), part)
}

//export go_st_pp_start
func go_st_pp_start(part C.st_pp_t, first *C.st_ppod_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return listFinder(findPartList).start(part, first)
}

//export go_st_pp_next
func go_st_pp_next(part C.st_pp_t, entry C.st_ppod_t, next *C.st_ppod_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return listFinder(findPartList).next(part, entry, next)
}

//export go_st_pp_find_tag
func go_st_pp_find_tag(part C.st_pp_t, tag C.uint, entry *C.st_ppod_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return listFinder(findPartList).withTag(part, tag, entry)
}

//export go_st_ppod_tag
func go_st_ppod_tag(part C.st_pp_t, entry C.st_ppod_t, tag *C.uint) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return listFinder(findPartList).tag(part, entry, tag)
}

//export go_st_ppod_data
func go_st_ppod_data(part C.st_pp_t, entry C.st_ppod_t, length *C.uint, data *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return listFinder(findPartList).data(part, entry, length, data)
}

//export go_st_pp_add
func go_st_pp_add(part C.st_pp_t, tag, length C.uint, data unsafe.Pointer) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return listFinder(findPartList).add(part, tag, length, data)
}

//export go_st_pp_append
func go_st_pp_append(part C.st_pp_t, entry C.st_ppod_t, length C.uint, data unsafe.Pointer) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return listFinder(findPartList).extend(part, entry, length, data)
}

//export go_st_pp_delete
func go_st_pp_delete(part C.st_pp_t, entry C.st_ppod_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return listFinder(findPartList).remove(part, entry)
}

//export go_st_pp_print
func go_st_pp_print(part C.st_pp_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return listFinder(findPartList).print(part, func(list *tagged.List) (text []byte, _ error) {
		for _, entry := range list.Entries() {
			text = list.AppendText(text, entry)
		}
		return text, nil
	})
}

//export go_st_ppod_print
func go_st_ppod_print(part C.st_pp_t, id C.st_ppod_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return listFinder(findPartList).print(part, func(list *tagged.List) ([]byte, error) {
		entry, err := list.Entry(tagged.ID(id))
		return list.AppendText(nil, entry), err
	})
}

//export go_st_pt_layout
func go_st_pt_layout(handle C.st_pt_t, files *C.uintptr_t, filesSize *C.ulong, procs *C.uintptr_t, procsSize *C.ulong, opts *C.uintptr_t, optsSize *C.ulong) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return useTable(handle, func(table *optimizationTable) error {
		fileBytes, procBytes, optBytes, err := table.Layout()
		if err != nil {
			return err
		}
		fileCopy, filesErr := copyToCHeap(fileBytes)
		procCopy, procsErr := copyToCHeap(procBytes)
		optCopy, optsErr := copyToCHeap(optBytes)
		if err := cmp.Or(filesErr, procsErr, optsErr); err != nil {
			cHeap{}.Free(fileCopy)
			cHeap{}.Free(procCopy)
			cHeap{}.Free(optCopy)
			return err
		}
		*files, *filesSize = lendBytes(fileCopy), C.ulong(len(fileCopy))
		*procs, *procsSize = lendBytes(procCopy), C.ulong(len(procCopy))
		*opts, *optsSize = lendBytes(optCopy), C.ulong(len(optCopy))
		return nil
	})
}
