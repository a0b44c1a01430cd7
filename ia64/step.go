package ia64

import (
	"math/bits"

	"libstuwx/ia64/internal/descriptor"
	"libstuwx/ia64/internal/reg"
	"libstuwx/ia64/internal/rules"
)

// Step makes the caller's frame current. If it returns an error, which may be Bottom or ABIFrame,
// the context is as it was.
func (u *Unwinder) Step() error {
	if !u.resolved || !u.has(callerSlots) {
		if err := u.findCaller(true); err != nil {
			return err
		}
	}
	if u.word(RP) == 0 {
		return Bottom
	}
	saved := u.source.rules.Saved &^ (callerSlots | 1<<PriUNaT)
	if u.SkipFloats {
		saved &^= floatSlots
	}
	if saved != 0 {
		return u.restoreAndLeave(saved)
	}
	return u.leave(u.word(BSP), false)
}

// findCaller computes PSP, RP and PFS. The outermost frame need not have a PFS for a step to
// recognise it.
func (u *Unwinder) findCaller(isStep bool) error {
	if err := u.resolve(); err != nil {
		return err
	}
	// A function that has made a call is no leaf: b0 and ar.pfs belong to another frame.
	if u.source.rules.Outcome == rules.Undescribed && u.progress.depth > 0 {
		return ErrNoEntry
	}
	if places := &u.source.rules.Places; places[PSP].Kind == descriptor.SPPlus && places[RP].IsStacked() && places[PFS].IsStacked() {
		return u.findUsualCaller(isStep)
	}
	psp, err := u.fetch(reg.Slot(PSP), 0)
	if err != nil {
		return err
	}
	rp, err := u.fetch(reg.Slot(RP), psp.First)
	if err != nil {
		return err
	}
	pfs, err := u.fetch(reg.Slot(PFS), psp.First)
	if err != nil {
		return bottomOr(err, isStep && rp.First == 0)
	}
	u.held[PSP], u.held[RP], u.held[PFS] = psp, rp, pfs
	u.known, u.moved = u.known|callerSlots, u.moved|callerSlots
	return nil
}

// findUsualCaller is findCaller for a frame of fixed size whose links are in stacked registers.
func (u *Unwinder) findUsualCaller(isStep bool) error {
	c := u.Context
	places := &c.source.rules.Places
	rpAddress, pfsAddress := c.stackedAddress(Reg(places[RP].Value)), c.stackedAddress(Reg(places[PFS].Value))
	rp, pfs, count := u.Target.ReadLinks(rpAddress, pfsAddress)
	if count < 2 {
		return bottomOr(ErrReadBacking, isStep && count == 1 && rp == 0)
	}
	c.held[PSP].First, c.held[PSP].location = c.word(SP)+uint64(places[PSP].Value), Nowhere
	c.held[RP].First, c.held[RP].location = rp, InBackingStore|Location(rpAddress)
	c.held[PFS].First, c.held[PFS].location = pfs, InBackingStore|Location(pfsAddress)
	c.known, c.moved = c.known|callerSlots, c.moved|callerSlots
	return nil
}

func bottomOr(err error, isBottom bool) error {
	if isBottom {
		return Bottom
	}
	return err
}

// fetch reads the caller's value of a register that has a rule.
func (u *Unwinder) fetch(slot reg.Slot, psp uint64) (found held, err error) {
	place := u.source.rules.Places[slot]
	space, code, address := MemoryStack, OnMemoryStack, uint64(place.Value)
	switch place.Kind {
	case descriptor.InRegister:
		found, err = u.register(Reg(place.Value))
		if Reg(place.Value).IsFloat() && slot < reg.SlotF2 {
			found.Value = u.significand(found.Value)
		}
		return found, err
	case descriptor.SPPlus:
		found.First = u.word(SP) + address
		return found, nil
	case descriptor.AtSP:
		address += u.word(SP)
	case descriptor.AtPSP:
		address += psp
	case descriptor.AtBacking:
		space, code = BackingStore, InBackingStore
	}
	found.Value, err = u.read(space, address, sizeOf(slot >= reg.SlotF2))
	found.location = code | Location(address)&^codeMask
	return found, err
}

// significand returns the integer that a floating-point register holds.
func (u *Unwinder) significand(image Value) Value {
	if u.BigEndian {
		return Value{First: image.Second}
	}
	return Value{First: image.First}
}

// restoreAndLeave ends the step of a frame that saved preserved registers. It reads them all with
// the current frame's registers before it changes any.
func (u *Unwinder) restoreAndLeave(saved uint64) error {
	var restored [reg.Slots]held
	const generalSlots = 1<<reg.SlotB1 - 1<<reg.SlotR4
	unat, err := u.primaryUNaT(saved & generalSlots)
	if err != nil {
		return err
	}
	nats, readAStack := u.word(PriUNaT), false
	// The register files come first, then the special registers.
	for order := bits.RotateLeft64(saved, -int(reg.SlotR4)); order != 0; order &= order - 1 {
		slot := (reg.Slot(bits.TrailingZeros64(order)) + reg.SlotR4) % 64
		if restored[slot], err = u.fetch(slot, u.word(PSP)); err != nil {
			return err
		}
		readAStack = readAStack || u.readsAStack(slot)
		if slot.Bit()&generalSlots == 0 {
			continue
		}
		isNaT, err := u.savedNaT(slot, restored[slot].location, unat)
		if err != nil {
			return err
		}
		if nats &^= (slot - reg.SlotR4).Bit(); isNaT {
			nats |= (slot - reg.SlotR4).Bit()
		}
	}

	// A saved ar.bsp marks a switch of backing store: older frames are in the former one.
	bsp := u.word(BSP)
	if saved&(1<<BSP) != 0 {
		bsp, saved = restored[BSP].First, saved&^(1<<BSP)
	}
	if err := u.leave(bsp, readAStack); err != nil {
		return err
	}
	for mask := saved; mask != 0; mask &= mask - 1 {
		slot := bits.TrailingZeros64(mask)
		u.held[slot] = restored[slot]
	}
	u.known |= saved
	u.moved |= saved
	if saved&generalSlots != 0 {
		u.hold(reg.Slot(PriUNaT), Value{First: nats})
	}
	return nil
}

// readsAStack reports whether a register's rule leads straight to one of the two stacks.
func (c *Context) readsAStack(slot reg.Slot) bool {
	place := c.source.rules.Places[slot]
	return place.Kind != descriptor.InRegister || place.IsStacked()
}

// primaryUNaT returns the NaT bits of those general registers that were spilled to memory, if any.
func (u *Unwinder) primaryUNaT(generals uint64) (uint64, error) {
	for ; generals != 0; generals &= generals - 1 {
		kind := u.source.rules.Places[bits.TrailingZeros64(generals)].Kind
		if kind == descriptor.InRegister || kind == descriptor.AtBacking {
			continue
		}
		if u.source.rules.Saved&(1<<PriUNaT) != 0 {
			found, err := u.fetch(reg.Slot(PriUNaT), u.word(PSP))
			return found.First, err
		}
		found, err := u.register(UNaT)
		return found.First, err
	}
	return 0, nil
}

// savedNaT returns the NaT bit of the caller's value of one of r4 to r7.
func (u *Unwinder) savedNaT(slot reg.Slot, location Location, unat uint64) (bool, error) {
	switch place := u.source.rules.Places[slot]; place.Kind {
	case descriptor.AtBacking:
		return u.backingNaT(uint64(place.Value))
	case descriptor.InRegister:
		isNaT, err := u.NaT(Reg(place.Value))
		if !place.IsStacked() {
			return isNaT, nil // the target cannot be asked for the bit of a static register
		}
		return isNaT, err
	}
	return unat>>natIndex(uint64(location))&1 == 1, nil
}

// leave moves to the caller, given the base of the current frame, unless the walk is looping.
func (c *Context) leave(bsp uint64, readAStack bool) error {
	from := position{c.word(IP), c.word(SP), c.word(BSP)}
	to := position{c.word(RP), c.word(PSP), AddToBSP(bsp, -frameMarker(c.word(PFS)).locals())}
	if !c.progress.advance(from, to, readAStack || c.readsAStack(reg.Slot(RP))) {
		return ErrCannotUnwind
	}
	c.held[IP].First, c.held[IP].location = to.ip, c.location(reg.Slot(RP))
	c.held[SP].First, c.held[SP].location = to.sp, c.location(reg.Slot(PSP))
	c.held[CFM].First, c.held[CFM].location = c.word(PFS), c.location(reg.Slot(PFS))
	c.held[BSP].First = to.bsp
	c.known, c.moved = c.known&^callerSlots, c.moved|1<<IP|1<<SP|1<<CFM
	c.resolved, c.ownGP = false, false
	return nil
}
