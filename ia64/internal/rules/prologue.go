package rules

import (
	"math/bits"

	"libstuwx/ia64/internal/descriptor"
	"libstuwx/ia64/internal/reg"
	"libstuwx/ia64/internal/status"
	"libstuwx/ia64/internal/table"
)

// Slots of a prologue's own, for the two values that it can give a second place.
const (
	priUNaTInMemory = reg.Slots + iota
	fixedFrame
	prologueSlots
)

// prologue gathers the P records of one region, whose order means nothing.
type prologue struct {
	placed, timed uint64
	places        [prologueSlots]descriptor.Place
	times         [prologueSlots]int64
	spilled       uint64 // the slots in the spill area
	spillEnd      int64  // from psp
	spillTimes    int    // the offset of the P4 mask, or 0
	freeRegister  reg.ID // for the next save that has a time and no place
}

func (run *interpreter) prologue(decoder *descriptor.Decoder, region descriptor.Record, position int64) {
	run.states.push()
	start := *decoder
	p := prologue{spillEnd: 16, freeRegister: reg.R0 + 32}
	p.placeHeaderSaves(region)
	var hasSpills bool
	for record, ok := decoder.Next(); ok; record, ok = decoder.Next() {
		switch record.Op {
		case descriptor.ABIFrame:
			run.abiCode, run.status = int32(record.Count), status.ABIFrame
			return
		case descriptor.ReturnLink:
			run.states.save(returnLink, record.Place)
		case descriptor.Spill:
			hasSpills = true
		default:
			p.add(record)
		}
	}
	if decoder.Status != status.OK {
		return
	}
	p.placeSpillArea()
	if p.spillTimes != 0 {
		run.fail(p.timeSpills(decoder.Block, region.Count))
	}
	run.fail(p.placeUnplaced())
	p.apply(&run.states, position)
	if hasSpills {
		run.spills(start, position, &p)
	}
}

func (p *prologue) place(slot reg.Slot, place descriptor.Place) {
	p.placed |= slot.Bit()
	p.places[slot] = place
}

func (p *prologue) time(slot reg.Slot, time int64) {
	p.timed |= slot.Bit()
	p.times[slot] = time
}

func (p *prologue) placeInFreeRegister(id reg.ID) {
	p.place(reg.Slot(id), descriptor.Register(p.freeRegister))
	p.freeRegister++
}

func (p *prologue) placeHeaderSaves(region descriptor.Record) {
	if region.Place.Kind != descriptor.InRegister {
		return
	}
	p.freeRegister = reg.ID(region.Place.Value)
	for i, id := range [...]reg.ID{reg.RP, reg.PFS, reg.PSP, reg.Preds} {
		if region.Mask&(8>>i) != 0 {
			p.placeInFreeRegister(id)
		}
	}
}

func (p *prologue) add(record descriptor.Record) {
	switch record.Op {
	case descriptor.SpillSet:
		p.spilled |= record.Mask
	case descriptor.RegisterSet:
		for mask := record.Mask; mask != 0; mask &= mask - 1 {
			p.place(lowest(mask), record.Place)
			record.Place.Value++
		}
	case descriptor.SaveAt:
		if record.Slot == reg.Slot(reg.PriUNaT) && record.Place.Kind != descriptor.InRegister {
			record.Slot = priUNaTInMemory
		}
		p.place(record.Slot, record.Place)
	case descriptor.SaveWhen:
		p.time(record.Slot, record.Time)
	case descriptor.PriUNaTStore:
		p.time(priUNaTInMemory, record.Time)
	case descriptor.FixedFrame:
		p.place(fixedFrame, record.Place)
		p.time(fixedFrame, record.Time)
	case descriptor.SpillBase:
		p.spillEnd = record.Place.Value
	case descriptor.SpillTimes:
		p.spillTimes = int(record.Count)
	}
}

// placeSpillArea lays the area out downwards, which is the order of falling slots.
func (p *prologue) placeSpillArea() {
	offset := p.spillEnd
	for mask := p.spilled; mask != 0; {
		slot := reg.Slot(bits.Len64(mask) - 1)
		mask &^= slot.Bit()
		if offset -= 8; slot >= reg.SlotF2 {
			offset -= 8
		}
		p.place(slot, descriptor.Place{Kind: descriptor.AtPSP, Value: offset})
	}
}

// timeSpills gives each mark of the P4 mask to the lowest register of its class still waiting.
func (p *prologue) timeSpills(block *table.Block, slots int64) status.Code {
	waiting := [4]uint64{
		1: p.placed & (reg.Slots.Bit() - reg.SlotF2.Bit()),
		2: p.placed & (reg.SlotB1.Bit() - reg.SlotR4.Bit()),
		3: p.placed & (reg.SlotF2.Bit() - reg.SlotB1.Bit()),
	}
	for time := range slots {
		marks, code := block.Byte(p.spillTimes + int(time/4))
		if code != status.OK {
			return code
		}
		if class := &waiting[marks>>(6-time%4*2)&3]; *class != 0 {
			p.time(lowest(*class), time)
			*class &= *class - 1
		}
	}
	return status.OK
}

// placeUnplaced gives a register to each save that has only a time.
func (p *prologue) placeUnplaced() status.Code {
	unplaced := p.timed &^ p.placed
	for _, id := range [...]reg.ID{reg.RP, reg.PFS, reg.PSP, reg.Preds, reg.UNaT, reg.LC, reg.FPSR, reg.PriUNaT} {
		if unplaced&reg.Slot(id).Bit() == 0 {
			continue
		}
		if p.freeRegister > reg.R0+127 {
			return status.BadDescriptor
		}
		p.placeInFreeRegister(id)
	}
	return status.OK
}

// when returns the time of a save. One that has none takes effect as its region ends.
func (p *prologue) when(slot reg.Slot) int64 {
	if p.timed&slot.Bit() == 0 {
		return passed - 1
	}
	return p.times[slot]
}

func (p *prologue) done(slot reg.Slot, position int64) bool {
	return p.placed&slot.Bit() != 0 && position > p.when(slot)
}

func (p *prologue) savedBetween(slot reg.Slot, time, position int64) bool {
	return p.done(slot, position) && p.timed&slot.Bit() != 0 && p.times[slot] > time
}

// apply adds to the state the saves made before a position.
func (p *prologue) apply(states *states, position int64) {
	// A saved psp overrides the frame's size: it stays right if sp moves again.
	if p.done(fixedFrame, position) {
		states.save(reg.Slot(reg.PSP), p.places[fixedFrame])
	}
	for mask := p.placed & (reg.Slots.Bit() - 1); mask != 0; mask &= mask - 1 {
		if slot := lowest(mask); p.done(slot, position) {
			states.save(slot, p.places[slot])
		}
	}
	const priUNaT = reg.Slot(reg.PriUNaT)
	if p.done(priUNaTInMemory, position) && !p.savedBetween(priUNaT, p.when(priUNaTInMemory), position) {
		states.save(priUNaT, p.places[priUNaTInMemory])
	}
}

func lowest(mask uint64) reg.Slot { return reg.Slot(bits.TrailingZeros64(mask)) }
