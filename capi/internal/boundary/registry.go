package boundary

import (
	"sync"
	"sync/atomic"
	"syscall"
)

// A registry's handle is, from the low bits up: zeros that make it look like an aligned pointer, a
// slot number, and a count of all handles ever made. The count starts far from any small number or
// address, and keeps a stale or foreign handle from matching a slot's new tenant.
const (
	slotShift  = 3
	slotBits   = 22
	maxSlots   = 1 << slotBits
	handleBase = 0x5354 << 48
)

var handlesMade atomic.Uintptr

// Registry stands integers in for values that C must not point to. A lookup takes no lock.
type Registry[T any] struct {
	slots atomic.Pointer[[]atomic.Pointer[tenant[T]]]

	mutex  sync.Mutex
	used   int
	vacant []int
}

type tenant[T any] struct {
	handle uintptr
	value  *T
}

func slotOf(handle uintptr) int { return int(handle >> slotShift % maxSlots) }

// Find returns the value behind a handle, or nil.
func (r *Registry[T]) Find(handle uintptr) *T {
	if slots := r.slots.Load(); slots != nil && slotOf(handle) < len(*slots) {
		if t := (*slots)[slotOf(handle)].Load(); t != nil && t.handle == handle {
			return t.value
		}
	}
	return nil
}

// Add returns a handle for value.
func (r *Registry[T]) Add(value *T) (uintptr, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	slot := r.used
	switch last := len(r.vacant) - 1; {
	case last >= 0:
		slot, r.vacant = r.vacant[last], r.vacant[:last]
	case slot == maxSlots:
		return 0, syscall.EMFILE
	default:
		r.makeRoom()
		r.used++
	}
	handle := handleBase + handlesMade.Add(1)<<(slotBits+slotShift) | uintptr(slot)<<slotShift
	(*r.slots.Load())[slot].Store(&tenant[T]{handle, value})
	return handle, nil
}

func (r *Registry[T]) makeRoom() {
	old := r.slots.Load()
	if old != nil && r.used < len(*old) {
		return
	}
	grown := make([]atomic.Pointer[tenant[T]], max(16, 2*r.used))
	for slot := range r.used {
		grown[slot].Store((*old)[slot].Load())
	}
	r.slots.Store(&grown)
}

// Remove forgets a handle and returns its value. Of racing calls, all but one get nil.
func (r *Registry[T]) Remove(handle uintptr) *T {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	value := r.Find(handle)
	if value != nil {
		(*r.slots.Load())[slotOf(handle)].Store(nil)
		r.vacant = append(r.vacant, slotOf(handle))
	}
	return value
}
