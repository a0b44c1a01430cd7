// Package rules works out from a block's records where the caller's registers are at one slot.
package rules

import (
	"math"

	"libstuwx/ia64/internal/descriptor"
	"libstuwx/ia64/internal/reg"
	"libstuwx/ia64/internal/status"
	"libstuwx/ia64/internal/table"
)

// Outcome says what kind of frame a Set describes.
type Outcome uint8

// The outcomes.
const (
	Described   Outcome = iota
	Undescribed         // nothing covers the slot; the places are those of a leaf
	ABIFrame            // the frame has a layout of its own, named by ABICode
)

// Set holds the rules of one frame. RP, PSP and PFS always have a place.
type Set struct {
	Outcome Outcome
	ABICode int32
	Saved   uint64 // the slots that have a place
	Places  [reg.Slots]descriptor.Place
}

// Leaf sets the rules of a function that has saved nothing.
func (s *Set) Leaf(outcome Outcome) {
	s.Outcome, s.ABICode, s.Saved = outcome, 0, 0
	s.Put(reg.Slot(reg.RP), descriptor.Register(reg.B0))
	s.Put(reg.Slot(reg.PSP), descriptor.Place{Kind: descriptor.SPPlus})
	s.Put(reg.Slot(reg.PFS), descriptor.Register(reg.ARPFS))
}

// Put gives a slot a place, unless that is its home.
func (s *Set) Put(slot reg.Slot, place descriptor.Place) {
	if place.Kind != descriptor.Home {
		s.Saved |= slot.Bit()
		s.Places[slot] = place
	}
}

// passed is the position in a region that lies wholly before the wanted slot.
const passed = math.MaxInt64

// interpreter runs the records of one block.
type interpreter struct {
	states      states
	predicates  uint64
	conditional bool  // a predicate was consulted
	spRestored  bool  // the slot lies after its epilogue's restore of sp
	abiCode     int32 // of the ABI record that ended the run
	status      status.Code
}

// At sets the rules that hold before the instruction in a slot runs, counting from the start of
// the function, and reports whether they depend on the predicates, which have p(n) in bit n.
func (s *Set) At(block *table.Block, slot int64, predicates uint64) (conditional bool, err error) {
	run := interpreter{predicates: predicates | 1}
	decoder := descriptor.Decoder{Block: block}
	for slot >= 0 && run.status == status.OK {
		region, ok := decoder.Region()
		if !ok {
			s.Leaf(Undescribed)
			return false, decoder.Status.Err()
		}
		position := slot
		if slot -= region.Count; slot >= 0 {
			position = passed
		}
		if region.Op == descriptor.Body {
			run.body(&decoder, region, position)
		} else {
			run.prologue(&decoder, region, position)
		}
		run.fail(decoder.Status)
	}
	if run.status == status.ABIFrame {
		s.Leaf(ABIFrame)
		s.ABICode = run.abiCode
		return false, nil
	}
	run.states.flatten(s, run.spRestored)
	return run.conditional, run.status.Err()
}

func (run *interpreter) fail(code status.Code) {
	if run.status == status.OK {
		run.status = code
	}
}

func (run *interpreter) body(decoder *descriptor.Decoder, region descriptor.Record, position int64) {
	start := *decoder
	var epilogue descriptor.Record
	var hasSpills bool
	for record, ok := decoder.Next(); ok && run.status == status.OK; record, ok = decoder.Next() {
		switch record.Op {
		case descriptor.LabelState:
			run.states.label(record.Count)
		case descriptor.CopyState:
			run.fail(run.states.copyFrom(record.Count))
		case descriptor.Epilogue:
			epilogue = record
		case descriptor.Spill:
			hasSpills = true
		}
	}
	// Labels and copies act at the body's entry, so its spills come after them all.
	if hasSpills && decoder.Status == status.OK {
		run.spills(start, position, nil)
	}
	switch {
	case epilogue.Op != descriptor.Epilogue || decoder.Status != status.OK:
	case position == passed:
		run.fail(run.states.pop(epilogue.Count + 1))
	default:
		run.spRestored = position > region.Count-1-epilogue.Time
	}
}

// spills applies the X records of a region, but none that one of its timed saves overtook.
func (run *interpreter) spills(decoder descriptor.Decoder, position int64, saves *prologue) {
	for record, ok := decoder.Next(); ok && run.status == status.OK; record, ok = decoder.Next() {
		if record.Op != descriptor.Spill || position <= record.Time {
			continue
		}
		if saves != nil && saves.savedBetween(record.Slot, record.Time, position) {
			continue
		}
		run.conditional = run.conditional || record.Predicate != 0
		if run.predicates>>record.Predicate&1 == 1 {
			run.states.save(record.Slot, record.Place)
		}
	}
}
