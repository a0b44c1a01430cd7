package ia64

import (
	"libstuwx/ia64/internal/descriptor"
	"libstuwx/ia64/internal/reg"
	"libstuwx/ia64/internal/rules"
)

// Location says where a value is: a code in the low three bits, or-ed with an offset, an address,
// or a Reg shifted left by four. The values are those of UWX_DISP_ in uwx.h.
type Location uint64

// The codes of a Location.
const (
	Nowhere        Location = iota
	SPPlus                  // the value is SP + offset; for PSP only
	AtSP                    // in memory at SP + offset
	AtPSP                   // in memory at PSP + 16 - offset
	InRegister              // in a register
	OnMemoryStack           // in memory at an address
	InBackingStore          // in the backing store at an address

	codeMask Location = 7
)

func inRegister(id Reg) Location { return InRegister | Location(id)<<4 }

type ruleSet = rules.Set

// Describe says where the caller's value of a register is, in a source of the kind Description.
// A register that is not described is where a leaf function has it. It reports whether the
// register is preserved, or is RP, PSP or PFS, and can be in such a place.
func (s *Source) Describe(id Reg, location Location) bool {
	slot, _ := id.Slot()
	if slot < reg.Slot(RP) || slot == reg.Slot(ARPFS) || slot == reg.Slot(GP) {
		return false
	}
	place := descriptor.Place{Value: int64(location &^ codeMask)}
	switch location & codeMask {
	case Nowhere:
	case SPPlus:
		place.Kind = descriptor.SPPlus
	case AtSP:
		place.Kind = descriptor.AtSP
	case AtPSP:
		place = descriptor.Place{Kind: descriptor.AtPSP, Value: 16 - place.Value}
	case InRegister:
		place = descriptor.Register(Reg(location) >> 4)
	case OnMemoryStack:
		place.Kind = descriptor.AtStack
	case InBackingStore:
		place.Kind = descriptor.AtBacking
	default:
		return false
	}
	if !place.Holds(slot) {
		return false
	}
	s.beginDescription()
	s.rules.Put(slot, place)
	return true
}
