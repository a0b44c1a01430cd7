package ia64

import (
	"errors"

	"libstuwx/ia64/internal/reg"
)

const stackedSlots uint64 = 1<<BSP | 1<<CFM

// Get returns a register of the current frame. One that is neither tracked nor stacked has the
// value that it had in the starting context.
func (u *Unwinder) Get(id Reg) (Value, error) {
	if err := u.prepare(id); err != nil {
		return Value{}, err
	}
	if id == GP && !u.ownGP && u.has(frameSlots) {
		// The innermost frame's GP is in its register, whatever is known of its code.
		if err := u.resolve(); err != nil && !u.ownGP && u.progress.depth > 0 {
			return Value{}, err
		}
	}
	found, err := u.register(id)
	return found.Value, err
}

// Locate returns where the current frame's value of a register is kept: Nowhere, InRegister of the
// starting context, OnMemoryStack or InBackingStore.
func (u *Unwinder) Locate(id Reg) (Location, error) {
	if isConstant(id) {
		return Nowhere, ErrBadRegister
	}
	if err := u.prepare(id); err != nil {
		return Nowhere, err
	}
	if slot, tracked := id.Slot(); tracked {
		return u.location(slot), nil
	}
	if id.IsStacked() {
		return InBackingStore | Location(u.stackedAddress(id)), nil
	}
	return inRegister(id), nil
}

// NaT returns the NaT bit of r0, of a stacked register, or of one of r4 to r7 whose value is known.
func (u *Unwinder) NaT(id Reg) (bool, error) {
	slot, _ := id.Slot()
	switch {
	case id == R0:
		return false, nil
	case slot >= reg.SlotR4 && slot < reg.SlotB1 && u.has(slot.Bit()):
		return u.word(PriUNaT)>>(slot-reg.SlotR4)&1 == 1, nil
	case !id.IsStacked():
		return false, ErrBadRegister
	case !u.has(stackedSlots):
		return false, ErrNoContext
	}
	return u.backingNaT(u.stackedAddress(id))
}

func (u *Unwinder) backingNaT(address uint64) (bool, error) {
	collection, err := u.read(BackingStore, address|natCollection, 8)
	return collection.First>>natIndex(address)&1 == 1, err
}

func isConstant(id Reg) bool { return id == R0 || id == F0 || id == F0+1 }

// prepare checks that a register can be found, and computes it if it belongs to the caller.
func (u *Unwinder) prepare(id Reg) error {
	switch {
	case !id.Exists():
		return ErrBadRegister
	case id.IsStacked() && !u.has(stackedSlots):
		return ErrNoContext
	case id >= RP && id <= PFS && !u.has(reg.Slot(id).Bit()):
		return u.findCaller(false)
	}
	return nil
}

// register finds a register that exists and needs no unwind rules.
func (u *Unwinder) register(id Reg) (found held, err error) {
	if id.IsStacked() {
		address := u.stackedAddress(id)
		found.Value, err = u.read(BackingStore, address, 8)
		found.location = InBackingStore | Location(address)
		return found, err
	}
	if isConstant(id) {
		if id == F0+1 {
			found.Value = Value{0xffff, 1 << 63} // the big-endian spill image of 1.0
		}
		return found, nil
	}
	found.location = inRegister(id)
	if slot, tracked := id.Slot(); tracked {
		if found.location = u.location(slot); u.has(slot.Bit()) {
			found.Value = u.held[slot].Value
			return found, nil
		}
	}
	found.Value, err = u.read(Registers, uint64(id), sizeOf(id.IsFloat()))
	return found, err
}

func sizeOf(isFloat bool) int {
	if isFloat {
		return 16
	}
	return 8
}

func (u *Unwinder) read(space Space, address uint64, size int) (Value, error) {
	value, err := u.Target.Read(space, address, size)
	switch {
	case err == nil:
		return value, nil
	case errors.Is(err, ErrNoCallbacks):
		return Value{}, ErrNoCallbacks
	case space == MemoryStack:
		return Value{}, ErrReadStack
	case space == BackingStore:
		return Value{}, ErrReadBacking
	}
	return Value{}, ErrReadRegister
}
