package libst

// #include "warm_objects.h"
import "C"

import (
	"libstuwx/core"
	"libstuwx/internal/published"
)

func (o *openObject) beginOffers(handle uintptr) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if o.handle = handle; !o.closed {
		o.offer()
	}
}

// offer lets C search the tables of the current view. It and withdrawOffer need the mutex held.
func (o *openObject) offer() {
	v := o.current.Load()
	o.isOffered = bool(C.warm_object_offer(C.uintptr_t(o.handle), C.uintptr_t(published.TablesOf(v.Object)),
		C.uint64_t(handlePrefix[core.File](v)), C.uint64_t(handlePrefix[core.Proc](v)), demangles(v.nameFlags())))
}

func (o *openObject) withdrawOffer() {
	if o.isOffered {
		o.isOffered = false
		o.current.Load().isStillRead = !bool(C.warm_object_withdraw(C.uintptr_t(o.handle)))
	}
}

func (o *openObject) setNameFlags(flags core.NameFlags) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if o.nameFlags.Store(uint32(flags)); o.isOffered {
		C.warm_object_set_demangling(C.uintptr_t(o.handle), demangles(flags))
	}
}

func demangles(flags core.NameFlags) C.bool { return flags&core.ShowDemangled != 0 }
