package core

import (
	"cmp"
	"sync/atomic"

	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// unit is a unit of debugging information, with the tables that have been decoded from it.
type unit struct {
	// linked is set once lines and procs are both filled.
	linked atomic.Bool
	lines  lazy.Cell[lineTable]
	procs  lazy.Cell[procTable]
	files  lazy.Cell[[]fileSlot]
	named  lazy.Cell[*namedCalls]
	source model.Unit
	listed []model.Range
	ranges lazy.Cell[keyedRanges]
	number uint32
}

type unitGroup struct {
	units lazy.Cell[[]unit]
	index lazy.Cell[unitIndex]
	scans atomic.Uint64
	list  model.UnitGroup
}

// maxUnits is what a Proc has room for.
const maxUnits = 1 << 19

func (o *Object) unitGroups() []unitGroup {
	if !o.groups.Filled() {
		o.groups.Fill(o.readGroups)
	}
	return o.groups.Value
}

func (o *Object) readGroups() ([]unitGroup, error) {
	if err := o.unchanged(); err != nil {
		return nil, err
	}
	lists := o.reader.UnitGroups()
	groups := make([]unitGroup, len(lists))
	for i, list := range lists {
		groups[i].list = list
	}
	return groups, nil
}

// listGroup returns a group with its units listed, and the failure to list some. The groups before
// it must have been listed.
func (o *Object) listGroup(groups []unitGroup, number int) (*unitGroup, error) {
	g := &groups[number]
	if !g.units.Filled() {
		g.units.Fill(func() ([]unit, error) { return o.readUnits(groups, number) })
	}
	return g, g.units.Err
}

func (o *Object) readUnits(groups []unitGroup, number int) ([]unit, error) {
	if err := o.beginDecoding(); err != nil {
		return nil, err
	}
	before := 0
	for i := range number {
		before += len(groups[i].units.Value)
	}
	entries, err := groups[number].list()
	if len(entries) > maxUnits-before {
		entries, err = entries[:maxUnits-before], status.Errorf(status.ObjectInvalid, "the object is past the limit of %d units", maxUnits)
	}
	units := make([]unit, len(entries))
	for i, entry := range entries {
		units[i].source, units[i].number, units[i].listed = entry.Unit, uint32(before+i), withinKeySpace(entry.Ranges)
	}
	return units, err
}

// allUnits returns every unit, and the first failure to list some. It indexes them too, since its
// callers go on to look up many addresses.
func (o *Object) allUnits() (units []*unit, firstErr error) {
	groups := o.unitGroups()
	firstErr = o.groups.Err
	for number := range groups {
		g, err := o.listGroup(groups, number)
		firstErr = cmp.Or(firstErr, err)
		for i := range o.groupIndex(g).units {
			units = append(units, &g.units.Value[i])
		}
	}
	return units, firstErr
}

// unitNumbered returns a unit that has been listed already, or nil.
func (o *Object) unitNumbered(number uint64) *unit {
	groups := o.unitGroups()
	for i := range groups {
		if !groups[i].units.Filled() {
			break
		}
		units := groups[i].units.Value
		if number < uint64(len(units)) {
			return &units[number]
		}
		number -= uint64(len(units))
	}
	return nil
}

// beginDecoding comes before anything is decoded from a unit.
func (o *Object) beginDecoding() error {
	o.decodings.Add(1)
	return o.unchanged()
}
