package main

// #include "uwx_itanium.h"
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
	if !copied.ok {
		return ia64.Value{}, ia64.ErrCannotUnwind
	}
	return ia64.Value{First: uint64(copied.first), Second: uint64(copied.second)}, nil
}

func (t callbackTarget) ReadUnwindData(address uint64, size int) (uint64, bool) {
	// The host does not widen its 32-bit addresses.
	if !bool(t.env.remote) && address == ia64.Widen(address) {
		address = uint64(uint32(address))
	}
	copied := C.callback_copyin(t.handle(), C.UWX_COPYIN_UINFO, C.uint64_t(address), C.int(size))
	return uint64(copied.first), bool(copied.ok)
}

func (t callbackTarget) Release() { t.env.owes_free = true }

func (t callbackTarget) Lookup(source *ia64.Source, predicates uint64, known bool) error {
	env := t.env
	if env.copyin == nil || env.lookupip == nil {
		return ia64.ErrNoCallbacks
	}
	request := &env.vector
	request[0], request[1], request[2], request[3] = C.UWX_KEY_VERSION, C.UWX_VERSION, C.UWX_KEY_END, 0
	if known {
		request[2], request[3], request[4], request[5] = C.UWX_KEY_PREDS, C.uint64_t(predicates), C.UWX_KEY_END, 0
	}
	env.answer = &request[0]
	answer := C.callback_lookup(t.handle(), C.uint64_t(source.IP))
	if answer == C.UWX_LKUP_REMAP {
		if err := t.readRemap(source); err != nil {
			return err
		}
		answer = C.callback_lookup(t.handle(), C.uint64_t(source.IP))
	}

	var err error
	switch answer {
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
