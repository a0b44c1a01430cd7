package core

import (
	"iter"
	"math"
	"slices"
	"sort"
	"sync/atomic"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/index"
	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// unit is a unit of debugging information, with the tables that have been decoded from it.
//
// Its tables are indexed by key: an address's position among the unit's ranges, laid end to end.
// Keys are half the size of addresses and have no gaps, however the linker scattered the code,
// so their high bits make a good direct index.
type unit struct {
	// linked is set once lines and procs are both filled.
	linked atomic.Bool
	lines  lazy.Cell[lineTable]
	procs  lazy.Cell[procTable]
	files  lazy.Cell[[]fileSlot]
	named  lazy.Cell[*namedCalls]
	source model.Unit
	ranges []keyedRange
	number uint32
}

// keyedRange is a range of addresses and the key of its start.
type keyedRange struct {
	model.Range
	key uint32
}

type unitGroup struct {
	index lazy.Cell[unitIndex]
	list  model.UnitGroup
}

// unitIndex leads from an address to the unit with the tightest range around it.
type unitIndex struct {
	index.Table[uint64, unitPiece]
	units []unit
	// overlapping is set if any address has more than one unit.
	overlapping bool
}

type unitPiece struct {
	end       uint64
	key, unit uint32
}

// unitAt returns the unit that answers first for an address, or nil, and the address's key in it.
func (x *unitIndex) unitAt(address uint64) (*unit, uint32) {
	return x.unitIn(x.FindFrom(x.Guess(address), address), address)
}

// unitIn is the end of unitAt, given the position that the search came to.
func (x *unitIndex) unitIn(i int, address uint64) (*unit, uint32) {
	if i >= 0 {
		if piece := &x.Entries[i]; address < piece.Value.end {
			return &x.units[piece.Value.unit], piece.Value.key + uint32(address-piece.Key)
		}
	}
	return nil, 0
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

// groupIndex returns the index of a group; the groups before it must have been indexed.
func (o *Object) groupIndex(groups []unitGroup, number int) (*unitIndex, error) {
	g := &groups[number]
	if !g.index.Filled() {
		g.index.Fill(func() (unitIndex, error) { return o.indexGroup(groups, number) })
		if x := &g.index.Value; len(x.units) > 0 && x.units[0].number == 0 {
			o.firstUnits.Store(x)
		}
	}
	return &g.index.Value, g.index.Err
}

func (o *Object) indexGroup(groups []unitGroup, number int) (x unitIndex, err error) {
	if err := o.beginDecoding(); err != nil {
		return x, err
	}
	before := 0
	for i := range number {
		before += len(groups[i].index.Value.units)
	}
	entries, err := groups[number].list()
	if len(entries) > maxUnits-before {
		entries, err = entries[:maxUnits-before], status.Errorf(status.ObjectInvalid, "the object is past the limit of %d units", maxUnits)
	}
	w := takeWorkspace()
	defer w.giveBack()
	x.units = make([]unit, len(entries))
	total, claimed := 0, uint64(0)
	for i := range entries {
		entries[i].Ranges = withinKeySpace(entries[i].Ranges)
		total += len(entries[i].Ranges)
	}
	ranges := arena.Make[keyedRange](&o.arena, total)
	for i, entry := range entries {
		u := &x.units[i]
		u.source, u.number, u.ranges = entry.Unit, uint32(before+i), w.keyRanges(ranges[:0], entry.Ranges)
		ranges = ranges[len(u.ranges):]
	}
	w.spans = reserve(w.spans, total)
	for i := range x.units {
		// The ranges compete as they were listed. Merged, those of the unit whose copies of inline
		// functions the linker kept side by side would lose to the discarded copies.
		for _, r := range entries[i].Ranges {
			w.spans = append(w.spans, index.Tightest(r.Start, r.End, uint32(i)))
		}
		for _, r := range x.units[i].ranges {
			claimed += r.Size()
		}
	}
	flat := w.flatten()
	pieces := index.MakeEntries[uint64, unitPiece](&o.arena, len(flat))[:len(flat)]
	// Each unit meets its own ranges in ascending order.
	reached := make([]uint32, len(x.units))
	for i, piece := range flat {
		own, at := x.units[piece.Value].ranges, &reached[piece.Value]
		for own[*at].End <= piece.Start {
			*at++
		}
		pieces[i].Key, pieces[i].Value = piece.Start, unitPiece{piece.End, own[*at].keyOf(piece.Start), piece.Value}
		claimed -= piece.End - piece.Start
	}
	x.Table, x.overlapping = index.NewTable(&o.arena, pieces), claimed > 0
	return x, err
}

// withinKeySpace leaves out the ranges that would take a unit past 4 GB of code.
func withinKeySpace(ranges []model.Range) []model.Range {
	room := uint64(math.MaxUint32)
	return slices.DeleteFunc(ranges, func(r model.Range) bool {
		if r.Start >= r.End || r.Size() >= room {
			return true
		}
		room -= r.Size()
		return false
	})
}

// keyRanges appends ranges to keyed, sorted and merged.
func (w *workspace) keyRanges(keyed []keyedRange, ranges []model.Range) []keyedRange {
	w.spans = w.spans[:0]
	for _, r := range ranges {
		w.spans = append(w.spans, index.Span{Start: r.Start, End: r.End})
	}
	next := uint32(0)
	for _, piece := range w.flatten() {
		keyed = append(keyed, keyedRange{model.Range{Start: piece.Start, End: piece.End}, next})
		next += uint32(piece.End - piece.Start)
	}
	return keyed
}

func (r keyedRange) keyOf(address uint64) uint32 { return r.key + uint32(address-r.Start) }

// rangesFrom returns the unit's ranges that end after address.
func (u *unit) rangesFrom(address uint64) []keyedRange {
	return u.ranges[sort.Search(len(u.ranges), func(i int) bool { return u.ranges[i].End > address }):]
}

func (u *unit) rangeAround(address uint64) (keyedRange, bool) {
	if rest := u.rangesFrom(address); len(rest) > 0 && rest[0].Start <= address {
		return rest[0], true
	}
	return keyedRange{}, false
}

// clip yields the parts of ascending pieces that lie within the unit, and each one's value.
func (u *unit) clip(pieces []index.Span) iter.Seq2[keyedRange, uint32] {
	return func(yield func(keyedRange, uint32) bool) {
		var rest []keyedRange
		for _, piece := range pieces {
			for len(rest) > 0 && rest[0].End <= piece.Start {
				rest = rest[1:]
				if len(rest) > 0 && rest[0].End <= piece.Start {
					rest = nil // far ahead: search instead
				}
			}
			if len(rest) == 0 {
				rest = u.rangesFrom(piece.Start)
			}
			for _, r := range rest {
				if r.Start >= piece.End {
					break
				}
				part := model.Range{Start: max(r.Start, piece.Start), End: min(r.End, piece.End)}
				if !yield(keyedRange{part, r.keyOf(part.Start)}, piece.Value) {
					return
				}
			}
		}
	}
}

// allUnits returns every unit, and the first failure to list some.
func (o *Object) allUnits() (units []*unit, firstErr error) {
	groups := o.unitGroups()
	firstErr = o.groups.Err
	for number := range groups {
		x, err := o.groupIndex(groups, number)
		if firstErr == nil {
			firstErr = err
		}
		for i := range x.units {
			units = append(units, &x.units[i])
		}
	}
	return units, firstErr
}

// unitNumbered returns a unit that has been listed already, or nil.
func (o *Object) unitNumbered(number uint64) *unit {
	groups := o.unitGroups()
	for i := range groups {
		if !groups[i].index.Filled() {
			break
		}
		units := groups[i].index.Value.units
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
