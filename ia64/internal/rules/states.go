package rules

import (
	"libstuwx/ia64/internal/descriptor"
	"libstuwx/ia64/internal/reg"
	"libstuwx/ia64/internal/status"
)

// Changes that are not saves of a register.
const (
	returnLink = reg.Slots + iota // rp has a new home
	pushed                        // a prologue began
	labelled                      // the state was given the label in place.Value
)

// maxVisits bounds the searches for prologues and labels, which can be made quadratic.
const maxVisits = 1 << 24

// change is one difference between a state and its parent. A state is the number of its last
// change, counted from 1, so labelling and copying one, with its whole stack, is an assignment.
type change struct {
	slot      reg.Slot
	parent    int32
	lastLabel int32 // in a label, the one defined before it
	place     descriptor.Place
}

// states is the tree of all the states so far. Few functions outgrow head, so few allocate.
type states struct {
	current, lastLabel int32
	count              int32
	visits             int
	head               [96]change
	tail               []change
}

func (s *states) at(state int32) *change {
	s.visits++
	if int(state) <= len(s.head) {
		return &s.head[state-1]
	}
	return &s.tail[int(state)-1-len(s.head)]
}

func (s *states) add(c change) int32 {
	if s.count++; int(s.count) > len(s.head) {
		s.tail = append(s.tail, change{})
	}
	c.parent = s.current
	*s.at(s.count) = c
	return s.count
}

func (s *states) save(slot reg.Slot, place descriptor.Place) {
	s.current = s.add(change{slot: slot, place: place})
}

func (s *states) push() { s.current = s.add(change{slot: pushed}) }

func (s *states) pop(count int64) status.Code {
	for count > 0 {
		if s.current == 0 {
			return status.Underflow
		}
		last := s.at(s.current)
		if s.current = last.parent; last.slot == pushed {
			count--
		}
	}
	return s.withinLimit()
}

func (s *states) label(label int64) {
	s.lastLabel = s.add(change{slot: labelled, lastLabel: s.lastLabel, place: descriptor.Place{Value: label}})
}

func (s *states) copyFrom(label int64) status.Code {
	for state := s.lastLabel; state != 0; {
		candidate := s.at(state)
		if candidate.place.Value == label {
			s.current = candidate.parent
			return s.withinLimit()
		}
		state = candidate.lastLabel
	}
	return status.UndefinedLabel
}

func (s *states) withinLimit() status.Code {
	if s.visits > maxVisits {
		return status.CannotUnwind
	}
	return status.OK
}

// flatten turns the current state into rules. Once sp is restored the memory frame is gone, so
// what was saved there is back in its home.
func (s *states) flatten(set *Set, spRestored bool) {
	set.Leaf(Described)
	seen := pushed.Bit()
	if spRestored {
		seen |= reg.Slot(reg.PSP).Bit()
	}
	var rp descriptor.Place
	for state := s.current; state != 0; {
		c := s.at(state)
		state = c.parent
		isOverridden := seen&c.slot.Bit() != 0
		seen |= c.slot.Bit()
		switch {
		case isOverridden || spRestored && c.place.Kind != descriptor.InRegister:
		case c.slot == returnLink:
			set.Put(reg.Slot(reg.RP), c.place)
		case c.slot == reg.Slot(reg.RP):
			rp = c.place
		default:
			set.Put(c.slot, c.place)
		}
	}
	set.Put(reg.Slot(reg.RP), rp)
}
