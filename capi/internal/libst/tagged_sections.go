package libst

// #include <st.h>
// #include <stdint.h>
import "C"

import (
	"sync"
	"unsafe"

	"libstuwx/capi/internal/tagged"
)

// taggedMutex guards every comment section and optimization table, from lookup to last use.
var taggedMutex sync.Mutex

// listFinder turns the handle of a comment section, or of a procedure's part, into its entries.
type listFinder func(handle C.ulong) (*tagged.List, error)

func (find listFinder) use(handle C.ulong, action func(*tagged.List) error) C.int {
	taggedMutex.Lock()
	defer taggedMutex.Unlock()
	list, err := find(handle)
	if err == nil {
		err = action(list)
	}
	return stStatus(err)
}

func (find listFinder) start(handle C.ulong, first *C.uint) C.int {
	*first = C.uint(tagged.StampID)
	return find.use(handle, func(*tagged.List) error { return nil })
}

// pick writes the ID of the entry that choose returns.
func (find listFinder) pick(handle C.ulong, id *C.uint, choose func(*tagged.List) (tagged.Entry, error)) C.int {
	return find.use(handle, func(list *tagged.List) error {
		entry, err := choose(list)
		*id = C.uint(entry.ID)
		return err
	})
}

func (find listFinder) next(handle C.ulong, id C.uint, next *C.uint) C.int {
	return find.pick(handle, next, func(list *tagged.List) (tagged.Entry, error) { return list.Next(tagged.ID(id)) })
}

func (find listFinder) withTag(handle C.ulong, tag C.uint, id *C.uint) C.int {
	return find.pick(handle, id, func(list *tagged.List) (tagged.Entry, error) { return list.Find(uint32(tag)) })
}

func (find listFinder) tag(handle C.ulong, id C.uint, tag *C.uint) C.int {
	return find.use(handle, func(list *tagged.List) error {
		entry, err := list.Entry(tagged.ID(id))
		*tag = C.uint(entry.Tag)
		return err
	})
}

func (find listFinder) data(handle C.ulong, id C.uint, length *C.uint, data *C.uintptr_t) C.int {
	return find.use(handle, func(list *tagged.List) error {
		entry, err := list.Entry(tagged.ID(id))
		*length, *data = C.uint(entry.Length()), lendBytes(entry.Data)
		return err
	})
}

func (find listFinder) add(handle C.ulong, tag, length C.uint, data unsafe.Pointer) C.int {
	return find.use(handle, func(list *tagged.List) error {
		if length != 0 {
			return list.Add(uint32(tag), unsafe.Slice((*byte)(data), length))
		}
		var immediate [tagged.ImmediateSize]byte
		if data != nil {
			immediate = *(*[tagged.ImmediateSize]byte)(data)
		}
		return list.AddImmediate(uint32(tag), immediate)
	})
}

func (find listFinder) extend(handle C.ulong, id, length C.uint, data unsafe.Pointer) C.int {
	return find.use(handle, func(list *tagged.List) error {
		return list.Append(tagged.ID(id), unsafe.Slice((*byte)(data), length))
	})
}

func (find listFinder) remove(handle C.ulong, id C.uint) C.int {
	return find.use(handle, func(list *tagged.List) error { return list.Delete(tagged.ID(id)) })
}

// print writes the text that format makes to stdout.
func (find listFinder) print(handle C.ulong, format func(*tagged.List) ([]byte, error)) C.int {
	var text []byte
	outcome := find.use(handle, func(list *tagged.List) (err error) {
		text, err = format(list)
		return err
	})
	if outcome != 0 {
		return outcome
	}
	return printToStdout(text)
}
