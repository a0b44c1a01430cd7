// Package unit owns the tables of one unit of debugging information: its lines, its procedures, and
// the calls inlined into each. A table is decoded on first use, into flat arrays in the arena.
//
// The tables are indexed by key (see keys.go). A Site is what they hold for one key, and a Proc is
// one of the procedures; nothing outside sees more of them than that.
package unit

import (
	"sync/atomic"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/srcfile"
	"libstuwx/core/internal/store"
	"libstuwx/core/internal/symtab"
)

// Object is what the units of one object share.
type Object struct {
	Store   *store.Store
	Files   *srcfile.Table
	Symbols *symtab.Index
	// fileLists has the lists that units share, by model.FileSharer's key.
	fileLists lazy.Map[any, []srcfile.Slot]
}

// Unit is safe for concurrent use.
type Unit struct {
	// linked is set once lines and procs are both filled.
	linked atomic.Bool
	number uint32
	lines  lazy.Cell[lineTable]
	procs  lazy.Cell[procTable]
	files  lazy.Cell[[]srcfile.Slot]
	named  lazy.Cell[*namedCalls]
	view   *View
	object *Object
	source model.Unit
	listed []model.Range
	ranges lazy.Cell[KeyedRanges]
	parts  lazy.Cell[[]uint32]
}

// Make returns units numbered from first, and their views. It tells leftOut of each range that a
// unit has no keys for.
func Make(object *Object, entries []model.UnitEntry, first int, leftOut func(model.Range)) ([]Unit, []View) {
	units, views := make([]Unit, len(entries)), arena.Make[View](&object.Store.Arena, len(entries))
	for i, entry := range entries {
		u := &units[i]
		u.object, u.view, u.number = object, &views[i], uint32(first+i)
		u.source, u.listed = entry.Unit, withinKeySpace(entry.Ranges, leftOut)
	}
	return units, views
}

// Number returns the unit's position among those of its object.
func (u *Unit) Number() int { return int(u.number) }

// Listed returns the unit's ranges as its reader gave them.
func (u *Unit) Listed() []model.Range { return u.listed }

// IsFrom reports whether the unit is decoded from source.
func (u *Unit) IsFrom(source model.Unit) bool { return u.source == source }

// LinesErr returns the damage met in the lines, if they have been decoded.
func (u *Unit) LinesErr() error { return u.lines.Err() }

// ProcsErr returns the damage met in the procedures, if they have been decoded.
func (u *Unit) ProcsErr() error { return u.procs.Err() }

// Prepare decodes all that a lookup can need.
func (u *Unit) Prepare() {
	lines, last := u.lineTable(), model.NoFile
	for number, packed := range lines.places {
		if row, place := lines.unpack(uint32(number), packed); row != noRow && place.file != last {
			last = place.file
			u.File(last)
		}
	}
	procs := u.procTable().procs
	for i := range procs {
		p := &procs[i]
		_, _ = u.procedureName(p)
		if p.inlined.Load() == 0 {
			continue
		}
		calls := u.inlineTable(p).calls
		for j := range calls {
			_, _ = u.callName(&calls[j])
			u.File(calls[j].place.file)
		}
	}
}
