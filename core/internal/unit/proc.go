package unit

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/names"
	"libstuwx/core/internal/srcfile"
	"libstuwx/core/internal/store"
	"libstuwx/core/status"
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

// Name returns nil only beside an error. A symbol may stand in for a damaged entry, but a section
// that could not be expanded is reported even then.
func (p Proc) Name() (*store.Name, error) {
	name, err := p.unit.procedureName(p.procedure)
	if store.TextOf(name) != "" && status.Of(err) != status.Decompress {
		return name, nil
	}
	return name, err
}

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
	if recorded.Text == "" || recorded.Unqualified {
		if symbol := u.object.Symbols.NameAtEntry(p.entry, recorded.Text); symbol != "" {
			recorded = model.ScopeName{Text: symbol}
		} else if _, _, lost := u.object.Symbols.Counts(); status.Of(lost) == status.Decompress {
			err = lost
		}
	}
	if err != nil {
		return u.object.Store.Intern(recorded.Text), err
	}
	name := u.keepName(recorded, p.ref)
	p.isPlain = names.IsPlain(name.Text)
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
	parts, _ := p.unit.parts.Get(p.unit.sortParts)
	for _, i := range parts[sort.Search(len(parts), func(i int) bool { return owners[parts[i]].Value >= p.number }):] {
		if owners[i].Value != p.number {
			break
		}
		highest = max(highest, p.unit.SiteAt(owners[i].Key).HighestLine(p, file, owners[i+1].Key-owners[i].Key))
	}
	return highest
}

// sortParts returns the positions in the map of procedures, in the order of the procedures.
func (u *Unit) sortParts() ([]uint32, error) {
	owners := u.procTable().Entries
	parts := arena.Make[uint32](&u.object.Store.Arena, len(owners))
	for i := range parts {
		parts[i] = uint32(i)
	}
	slices.SortFunc(parts, func(a, b uint32) int { return cmp.Compare(owners[a].Value, owners[b].Value) })
	return parts, nil
}

// AppendProcBounds appends each address at which one of the unit's procedures may begin or cease to answer.
func (u *Unit) AppendProcBounds(bounds []uint64) []uint64 {
	owners := u.procTable().Entries
	for _, r := range u.Ranges() {
		bounds = append(bounds, r.Start, r.End)
		for ; len(owners) > 0 && owners[0].Key < r.KeyOf(r.End); owners = owners[1:] {
			bounds = append(bounds, r.Start+uint64(owners[0].Key-r.key))
		}
	}
	return bounds
}
