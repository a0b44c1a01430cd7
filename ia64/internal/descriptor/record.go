// Package descriptor decodes the records of an info block.
package descriptor

import "libstuwx/ia64/internal/reg"

// Kind says how a Place gives a value.
type Kind uint8

// The kinds of place. Offsets are in bytes.
const (
	Home       Kind = iota // the register itself: it is not saved
	InRegister             // the register whose ID is Value
	AtSP                   // memory at SP + Value
	AtPSP                  // memory at PSP + Value
	SPPlus                 // no place: the value is SP + Value
	AtStack                // the memory stack at the address Value
	AtBacking              // the backing store at the address Value
)

// Place is where the caller's value of a register is.
type Place struct {
	Kind  Kind
	Value int64
}

// Register returns the place that is the given register.
func Register(id reg.ID) Place { return Place{InRegister, int64(id)} }

// IsStacked reports whether the place is one of r32 to r127.
func (p Place) IsStacked() bool { return p.Kind == InRegister && reg.ID(p.Value).IsStacked() }

// Holds reports whether a value of the tracked register can be found by way of the place.
func (p Place) Holds(slot reg.Slot) bool {
	isPSP := slot == reg.Slot(reg.PSP)
	switch p.Kind {
	case InRegister:
		id := reg.ID(p.Value)
		isComputed := id == reg.RP || id == reg.PSP || id == reg.PFS
		return id.Exists() && !isComputed && (slot < reg.SlotF2 || id.IsFloat())
	case AtPSP:
		return !isPSP
	case SPPlus:
		return isPSP
	}
	return true
}

// Op is what a record says, whichever format encodes it.
type Op uint8

// The operations, each with its formats and the fields of Record that it fills.
const (
	Prologue     Op = iota + 1 // R1-R3: Count slots; for R2, Mask (rp is 8) saved from Place upwards
	Body                       // R1, R3: Count slots
	SpillSet                   // P1, P5, P6: the slots in Mask go to the spill area
	RegisterSet                // P2, P9: the slots in Mask go to registers from Place upwards
	SaveAt                     // P3, P7, P8: Slot is saved at Place
	SaveWhen                   // P7, P8: Slot is saved at Time
	PriUNaTStore               // P8: the primary UNaT is saved to memory at Time
	ReturnLink                 // P3: Place is the home of rp
	SpillTimes                 // P4: two bits a slot, from offset Count in the block
	FixedFrame                 // P7: from Time on, Place gives psp
	SpillBase                  // P7: the spill area ends at Place
	ABIFrame                   // P10: Count is abi * 256 + context
	LabelState                 // B1, B4: Count is the label
	CopyState                  // B1, B4: Count is the label
	Epilogue                   // B2, B3: sp is restored at Time from the end; Count more prologues close
	Spill                      // X1-X4: from Time on, if Predicate holds, Slot is at Place
)

// Record is one descriptor.
type Record struct {
	Op        Op
	Slot      reg.Slot
	Predicate uint8
	Mask      uint64
	Time      int64
	Count     int64
	Place     Place
}
