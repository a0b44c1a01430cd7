// Package unitindex lists an object's units, and finds the one that answers for an address.
//
// A reader gives its units in groups, each listed only once an address is missing from those before.
// Each range of a unit is a claim on addresses; the tightest claim with a row there wins.
package unitindex

import (
	"cmp"
	"sync/atomic"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/index"
	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/unit"
	"libstuwx/core/status"
)

// Index is safe for concurrent use.
type Index struct {
	// first is the table of the first group that has any units, once that has been made.
	first  atomic.Pointer[table]
	object *unit.Object
	reader model.Reader
	groups lazy.Cell[[]group]
	view   *View
}

// View shows C that first table, and its units.
type View struct {
	pieces atomic.Pointer[index.Table[uint64, piece]]
	units  arena.Published[unit.View]
}

// New reads nothing.
func New(object *unit.Object, reader model.Reader, view *View) *Index {
	return &Index{object: object, reader: reader, view: view}
}

type group struct {
	list    model.UnitGroup
	listing lazy.Cell[listing]
	table   lazy.Cell[table]
	scans   atomic.Uint64
}

// listing is a group that has been listed.
type listing struct {
	*group
	units []unit.Unit
	views []unit.View
	// keyless surrounds the ranges that their units have no keys for.
	keyless model.Range
}

// MaxUnits is what the number of a procedure has room for.
const MaxUnits = 1 << 19

func (x *Index) unitGroups() ([]group, error) {
	return x.groups.Get(func() ([]group, error) {
		if err := x.object.Store.Unchanged(); err != nil {
			return nil, err
		}
		lists := x.reader.UnitGroups()
		groups := make([]group, len(lists))
		for i, list := range lists {
			groups[i].list = list
		}
		return groups, nil
	})
}

// eachGroup lists the groups in turn, for as long as visit returns true. It returns the first
// failure to list some units, among the groups that visit went past.
func (x *Index) eachGroup(visit func(*listing) bool) error {
	groups, damage := x.unitGroups()
	before := 0
	for i := range groups {
		l, err := groups[i].listing.Ref(func() (listing, error) { return x.list(&groups[i], before) })
		if !visit(l) {
			break
		}
		before, damage = before+len(l.units), cmp.Or(damage, err)
	}
	return damage
}

func (x *Index) list(g *group, before int) (listing, error) {
	l := listing{group: g}
	if err := x.object.Store.BeginDecoding(); err != nil {
		return l, err
	}
	entries, err := g.list()
	if len(entries) > MaxUnits-before {
		entries, err = entries[:MaxUnits-before], status.Errorf(status.ObjectInvalid, "the object is past the limit of %d units", MaxUnits)
	}
	l.units, l.views = unit.Make(x.object, entries, before, func(r model.Range) {
		if l.keyless.Size() == 0 {
			l.keyless = r
		}
		l.keyless = model.Range{Start: min(l.keyless.Start, r.Start), End: max(l.keyless.End, r.End)}
	})
	return l, err
}

// IsEmpty reports whether the object has no debugging information at all.
func (x *Index) IsEmpty() bool {
	groups, _ := x.unitGroups()
	return len(groups) == 0
}

// All returns every unit, and the first failure to list some. It indexes them too, since its
// callers go on to look up many addresses.
func (x *Index) All() (units []*unit.Unit, err error) {
	err = x.eachGroup(func(l *listing) bool {
		for i := range x.tableOf(l).units {
			units = append(units, &l.units[i])
		}
		return true
	})
	return units, err
}

// Numbered returns a unit that has been listed already, or nil.
func (x *Index) Numbered(number int) *unit.Unit {
	groups, _ := x.unitGroups()
	for i := range groups {
		l := groups[i].listing.Peek()
		if l == nil {
			break
		}
		if number < len(l.units) {
			return &l.units[number]
		}
		number -= len(l.units)
	}
	return nil
}

// From returns the unit that is decoded from source and is a group by itself, or nil.
func (x *Index) From(source model.Unit) (found *unit.Unit) {
	_ = x.eachGroup(func(l *listing) bool {
		if len(l.units) == 1 && l.units[0].IsFrom(source) {
			found = &l.units[0]
		}
		return found == nil
	})
	return found
}

// CodeBelow returns the last address at or below the given one that a unit claims.
func (x *Index) CodeBelow(address uint64) (nearest uint64, ok bool) {
	_ = x.eachGroup(func(l *listing) bool {
		t := x.tableOf(l)
		if i := t.Find(address); i >= 0 {
			nearest, ok = max(nearest, min(address, t.Entries[i].Value.end-1)), true
		}
		return true
	})
	return nearest, ok
}
