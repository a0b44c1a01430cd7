package dwarf

import (
	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/model"
)

// EachVariable implements model.VariableLister.
func (u *unit) EachVariable(visit func(address uint64, variable model.ScopeRef)) error {
	o, err := u.withEntries()
	if err != nil {
		return err
	}
	var e entry
	w := o.walkFrom(o.rootOffset)
	w.stopAt = roleVariable
	for ok := w.enterFirst(&e); ok; {
		switch a, offset := w.next(); {
		case a == nil:
			ok = false
		case a.role != roleVariable:
			ok = w.pass(a)
		default:
			if ok = w.enter(a, &e); ok {
				if address, fixed := o.fixedAddress(e.get(slotLocation)); fixed {
					visit(address+o.data.Bias, model.ScopeRef(offset))
				}
			}
		}
	}
	return w.err
}

// fixedAddress passes over the many variables on the stack without the cost of an error for each.
func (u *openUnit) fixedAddress(location value) (address uint64, ok bool) {
	const frameOffset = 0x91
	if location.class != classBlock && location.class != classBlock1 {
		return 0, false
	}
	if operation := cursor.At(u.bytes, location.number+1, u.data.Big); operation.U8() == frameOffset {
		return 0, false
	}
	address, err := u.address(location)
	return address, err == nil
}
