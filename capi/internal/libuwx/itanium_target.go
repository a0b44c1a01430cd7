package libuwx

// #include "env.h"
import "C"

import (
	"unsafe"

	"libstuwx/ia64"
)

// The statuses that only the callback protocol gives.
const (
	errIPNotFound = ia64.Status(C.UWX_ERR_IPNOTFOUND)
	errLookup     = ia64.Status(C.UWX_ERR_LOOKUPERR)
	errBadKey     = ia64.Status(C.UWX_ERR_BADKEY)
)

// callbackTarget reads an Itanium program through an environment's callbacks.
type callbackTarget struct{ env *C.struct_uwx_env }

func (t callbackTarget) handle() C.uintptr_t { return C.uintptr_t(uintptr(unsafe.Pointer(t.env))) }

func (t callbackTarget) Read(space ia64.Space, address uint64, size int) (ia64.Value, error) {
	if t.env.copyin == nil {
		return ia64.Value{}, ia64.ErrNoCallbacks
	}
	copied := C.callback_copyin(t.handle(), C.int(space), C.uint64_t(address), C.int(size))
	if copied.count == 0 {
		return ia64.Value{}, ia64.ErrCannotUnwind
	}
	return ia64.Value{First: uint64(copied.first), Second: uint64(copied.second)}, nil
}

func (t callbackTarget) ReadLinks(rpAddress, pfsAddress uint64) (rp, pfs uint64, count int) {
	copied := C.callback_copyin_links(t.handle(), C.uint64_t(rpAddress), C.uint64_t(pfsAddress))
	return uint64(copied.first), uint64(copied.second), int(copied.count)
}

func (t callbackTarget) ReadUnwindData(address uint64, size int) (uint64, bool) {
	// The host does not widen its 32-bit addresses.
	if !bool(t.env.remote) && address == ia64.Widen(address) {
		address = uint64(uint32(address))
	}
	copied := C.callback_copyin(t.handle(), C.UWX_COPYIN_UINFO, C.uint64_t(address), C.int(size))
	return uint64(copied.first), copied.count == 1
}

func (t callbackTarget) Release() { t.env.walk.owes_free = true }

func (t callbackTarget) Lookup(source *ia64.Source) error {
	walk := &t.env.walk
	if !walk.has_answer {
		if t.env.copyin == nil || t.env.lookupip == nil {
			return ia64.ErrNoCallbacks
		}
		C.callback_lookup(t.handle(), C.uint64_t(source.IP))
	}
	walk.has_answer = false
	if walk.answer_kind == C.UWX_LKUP_REMAP {
		if err := t.readRemap(source); err != nil {
			return err
		}
		C.callback_lookup_remapped(t.handle(), C.uint64_t(source.IP))
	}

	var err error
	switch walk.answer_kind {
	case C.UWX_LKUP_UTABLE:
		err = t.readTable(source)
	case C.UWX_LKUP_UINFO:
		err = t.readInfoBlock(source)
	case C.UWX_LKUP_FDESC:
		err = t.readDescription(source)
	case C.UWX_LKUP_NOTFOUND:
		return errIPNotFound
	default:
		return errLookup
	}
	if err != nil {
		t.Release()
	}
	return err
}
