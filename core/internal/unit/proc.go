package unit

import (
	"cmp"
	"math"

	"libstuwx/core/internal/model"
	"libstuwx/core/internal/srcfile"
	"libstuwx/core/internal/store"
)

// Proc is one of a unit's procedures. The zero value is none.
type Proc struct {
	unit *Unit
	*procedure
	number int32
}

// ProcCount returns the number of the unit's procedures, and decodes them if need be.
func (u *Unit) ProcCount() int { return len(u.procTable().procs) }

// Proc takes a number below ProcCount.
func (u *Unit) Proc(number int) Proc { return Proc{u, &u.procTable().procs[number], int32(number)} }

// Unit returns nil for none.
func (p Proc) Unit() *Unit { return p.unit }

// Number returns the procedure's position in its unit.
func (p Proc) Number() int { return int(p.number) }

// Entry returns the entry address, or model.NoAddress.
func (p Proc) Entry() uint64 { return p.entry }

// Describe reads the facts that lookups by address do not need.
func (p Proc) Describe() (model.Procedure, error) { return p.unit.source.Describe(p.ref) }

// Name returns nil only beside an error.
func (p Proc) Name() (*store.Name, error) { return p.unit.procedureName(p.procedure) }

// procedureName prefers the name in the debugging information. The symbol at the entry supplies
// what that lacks: any name at all, or the qualifiers that GCC leaves off a local C++ function.
func (u *Unit) procedureName(p *procedure) (*store.Name, error) {
	if name := p.name.Load(); name != nil {
		return name, nil
	}
	if err := u.object.Store.BeginDecoding(); err != nil {
		return nil, err
	}
	recorded, err := u.source.Name(p.ref)
	text := recorded.Text
	if text == "" || recorded.Unqualified {
		text = cmp.Or(u.object.Symbols.NameAtEntry(p.entry, text), text)
	}
	if text == "" && err != nil {
		return nil, err
	}
	name := u.object.Store.Intern(text)
	p.name.Store(name)
	return name, nil
}

// NoteSymbol lets the procedure answer for the symbol that covers size bytes from its entry.
func (p Proc) NoteSymbol(name *store.Name, size uint64) {
	if p.symbol.Store(name); p.symbol.Text() != "" {
		p.symbolSize.Store(uint32(min(size, math.MaxUint32)))
	}
}

// NotedSymbol returns the name that NoteSymbol gave for address.
func (p Proc) NotedSymbol(address uint64) (string, bool) {
	if address-p.entry < uint64(p.symbolSize.Load()) {
		return p.symbol.Text(), true
	}
	return "", false
}

// HighestLine returns the highest line of file in the procedure's own code.
func (p Proc) HighestLine(file *srcfile.File) (highest int) {
	owners := p.unit.procTable().Entries
	for i, owner := range owners {
		if owner.Value == p.number {
			highest = max(highest, p.unit.SiteAt(owner.Key).HighestLine(p, file, owners[i+1].Key-owner.Key))
		}
	}
	return highest
}
