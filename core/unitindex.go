package core

import (
	"libstuwx/core/internal/index"
)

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

// scansPerIndex is about how many scans of a group take as long as indexing it.
const scansPerIndex = 16

// unitAt is unitIndex.unitAt for a group that has been listed. The first few lookups do without the
// index, and so do those of other threads while one is making it.
func (o *Object) unitAt(g *unitGroup, address uint64) (*unit, uint32) {
	if g.index.Filled() || g.scans.Add(1) == scansPerIndex {
		return o.groupIndex(g).unitAt(address)
	}
	var best index.Span
	units := g.units.Value
	for i := range units {
		for _, r := range units[i].listed {
			if address-r.Start < r.Size() {
				if claim := index.Tightest(r.Start, r.End, uint32(i)); best.End == 0 || claim.Beats(best) {
					best = claim
				}
			}
		}
	}
	if best.End == 0 {
		return nil, 0
	}
	r, _ := o.rangesOf(&units[best.Value]).around(address)
	return &units[best.Value], r.keyOf(address)
}

// groupIndex takes a group that has been listed.
func (o *Object) groupIndex(g *unitGroup) *unitIndex {
	if !g.index.Filled() {
		g.index.Fill(func() (unitIndex, error) { return o.indexUnits(g.units.Value), nil })
		if units := g.units.Value; len(units) > 0 && units[0].number == 0 {
			o.firstUnits.Store(&g.index.Value)
		}
	}
	return &g.index.Value
}

func (o *Object) indexUnits(units []unit) unitIndex {
	w := takeWorkspace()
	defer w.giveBack()
	total, claimed := 0, uint64(0)
	for i := range units {
		total += len(units[i].listed)
	}
	w.spans = reserve(w.spans, total)
	for i := range units {
		// The ranges compete as they were listed. Merged, those of the unit whose copies of inline
		// functions the linker kept side by side would lose to the discarded copies.
		for _, r := range units[i].listed {
			w.spans = append(w.spans, index.Tightest(r.Start, r.End, uint32(i)))
		}
		for _, r := range o.rangesOf(&units[i]) {
			claimed += r.Size()
		}
	}
	flat := w.flatten()
	pieces := index.MakeEntries[uint64, unitPiece](&o.arena, len(flat))[:len(flat)]
	// Each unit meets its own ranges in ascending order.
	reached := make([]uint32, len(units))
	for i, piece := range flat {
		own, at := units[piece.Value].ranges.Value, &reached[piece.Value]
		for own[*at].End <= piece.Start {
			*at++
		}
		pieces[i].Key, pieces[i].Value = piece.Start, unitPiece{piece.End, own[*at].keyOf(piece.Start), piece.Value}
		claimed -= piece.End - piece.Start
	}
	return unitIndex{index.NewTable(&o.arena, pieces), units, claimed > 0}
}
