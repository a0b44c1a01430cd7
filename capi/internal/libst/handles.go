package libst

// #include <st.h>
// #include <stdint.h>
import "C"

import (
	"sync"
	"sync/atomic"
	"syscall"

	"libstuwx/capi/internal/boundary"
	"libstuwx/capi/internal/guest"
	"libstuwx/core"
	"libstuwx/core/status"
)

// openObject is what an st_obj_t stands for: an object, or an archive and a position in it.
type openObject struct {
	// current shows the archive's current member if it has one, and is otherwise whole.
	current   atomic.Pointer[objectView]
	whole     *objectView
	nameFlags atomic.Uint32

	// mutex orders closing, moving to another member, and offers to the warm search.
	mutex     sync.Mutex
	members   *core.Members
	closed    bool
	handle    uintptr
	isOffered bool

	// listed is guarded by listMutex.
	listed bool
}

// objectView is an object or a member, with what C has been lent from it.
type objectView struct {
	*core.Object
	owner  *openObject
	serial uint64
	// isStillRead is set, under the owner's mutex, if a warm search would not leave the tables.
	isStillRead bool

	mutex        sync.RWMutex
	closed       bool
	libraryNames []byte
	fileHeader   []byte
	table        C.st_pt_t
}

var openObjects boundary.Registry[openObject]

// viewOf returns what an st_obj_t shows at present. It takes no lock.
func viewOf(object C.uintptr_t) (*objectView, error) {
	if open := openObjects.Find(uintptr(object)); open != nil {
		return open.current.Load(), nil
	}
	return nil, status.InvalidObj
}

// newView takes charge of object, and closes it on failure.
func newView(object *core.Object, owner *openObject) (*objectView, error) {
	serial, err := viewSerials.take()
	if err != nil {
		_ = object.Close()
		return nil, err
	}
	return &objectView{Object: object, owner: owner, serial: serial}, nil
}

func (v *objectView) close() {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	v.closed = true
	cHeap{}.Free(v.libraryNames)
	cHeap{}.Free(v.fileHeader)
	if v.table != 0 {
		freeTable(v.table)
	}
	if !v.isStillRead {
		_ = v.Close()
	}
	viewSerials.giveBack(v.serial)
	guest.NoteClose()
}

// lend runs work, which may give the view something that close must free.
func (v *objectView) lend(work func() error) error { return v.whileOpen(&v.mutex, work) }

// borrow runs work, which may read the strings and bytes that the object returns.
func (v *objectView) borrow(work func() error) error { return v.whileOpen(v.mutex.RLocker(), work) }

func (v *objectView) whileOpen(lock sync.Locker, work func() error) error {
	lock.Lock()
	defer lock.Unlock()
	if v.closed {
		return status.InvalidObj
	}
	return work()
}

func (v *objectView) nameFlags() core.NameFlags { return core.NameFlags(v.owner.nameFlags.Load()) }

// The handle of an item is, from the low bits up, its number in its object, its kind, and the serial
// of its view. No serial is all zeros or all ones, so no handle is -1 or a small number.
const (
	itemBits    = 40
	noItem      = 1 << itemBits
	kindBits    = 2
	serialCount = 1<<(64-itemBits-kindBits) - 2
)

// dynamicEntry is a position in the dynamic section.
type dynamicEntry uint64

type item interface {
	core.File | core.Proc | core.Symbol | dynamicEntry
}

func handlePrefix[I item](v *objectView) uint64 {
	var kind uint64
	switch any(I(0)).(type) {
	case core.Proc:
		kind = 1
	case core.Symbol:
		kind = 2
	case dynamicEntry:
		kind = 3
	}
	return (v.serial<<kindBits | kind) << itemBits
}

func handleOf[I item](v *objectView, id I) C.ulong { return C.ulong(handlePrefix[I](v) | uint64(id)) }

// itemOf returns the item behind a handle. One of another view or kind gives noItem, so that
// whatever is asked about it fails as for any item out of range.
func itemOf[I item](v *objectView, handle C.ulong) I {
	return I(min(uint64(handle)^handlePrefix[I](v), noItem))
}

// serialPool hands out serials in a cycle, so that a stale handle stays invalid for as long as can be.
type serialPool struct {
	mutex sync.Mutex
	last  uint64
	inUse map[uint64]bool
}

var viewSerials serialPool

func (p *serialPool) take() (uint64, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if len(p.inUse) == serialCount {
		return 0, syscall.EMFILE
	}
	if p.inUse == nil {
		p.inUse = map[uint64]bool{}
	}
	for {
		if p.last = p.last%serialCount + 1; !p.inUse[p.last] {
			p.inUse[p.last] = true
			return p.last, nil
		}
	}
}

func (p *serialPool) giveBack(serial uint64) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	delete(p.inUse, serial)
}
