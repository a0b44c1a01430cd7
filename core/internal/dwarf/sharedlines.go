package dwarf

import (
	"cmp"
	"slices"
	"sort"

	"libstuwx/core/internal/model"
)

// Any number of units may share a line table: LLVM gives them all the same one when it writes
// assembly. Its header is read once. From the second unit on, so are its rows, of which each unit
// is given those of its own code.

// ReadLines implements model.Unit.
func (u *unit) ReadLines(into *model.Lines) error {
	o, p, err := u.openLines()
	if p == nil {
		return err
	}
	if p.reader.CompareAndSwap(nil, u); p.reader.Load() == u || o.actualLines != absent {
		return o.readRows(p, into)
	}
	shared, err := p.rows.Get(func() (*sharedRows, error) {
		all := &sharedRows{Lines: model.Lines{KeepShadowed: true}}
		err := o.readRows(p, &all.Lines)
		all.index()
		return all, err
	})
	if u.data.work.Load() < 0 {
		return errTooMuchWork()
	}
	before := len(into.Rows)
	shared.copyWithin(u.ranges, into)
	if !into.KeepShadowed { // the unit's table is made once, but a search by line may be repeated
		err = cmp.Or(err, u.data.charge(len(into.Rows)-before))
	}
	return err
}

// sharedRows is all the rows of a table, with a tree in which to find the sequences.
type sharedRows struct {
	model.Lines
	// byStart has the sequences in order of address. The middle one of any part stands for that part.
	byStart []sequenceNode
}

type sequenceNode struct {
	model.Range
	number int
	// reach is the highest end in the part that the node stands for.
	reach uint64
}

func (s *sharedRows) index() {
	s.byStart = make([]sequenceNode, len(s.Sequences))
	for i, sequence := range s.Sequences {
		s.byStart[i] = sequenceNode{Range: model.Range{Start: s.Rows[sequence.First].Address, End: sequence.End}, number: i}
	}
	slices.SortFunc(s.byStart, func(a, b sequenceNode) int { return cmp.Compare(a.Start, b.Start) })
	noteReach(s.byStart)
}

func noteReach(nodes []sequenceNode) uint64 {
	if len(nodes) == 0 {
		return 0
	}
	middle := len(nodes) / 2
	nodes[middle].reach = max(nodes[middle].End, noteReach(nodes[:middle]), noteReach(nodes[middle+1:]))
	return nodes[middle].reach
}

// appendOverlaps appends the parts of sequences that lie within r.
func appendOverlaps(parts, nodes []sequenceNode, r model.Range) []sequenceNode {
	for len(nodes) > 0 && nodes[len(nodes)/2].reach > r.Start && nodes[0].Start < r.End {
		middle := len(nodes) / 2
		parts = appendOverlaps(parts, nodes[:middle], r)
		if part := nodes[middle]; part.Start < r.End && part.End > r.Start {
			part.Range = model.Range{Start: max(part.Start, r.Start), End: min(part.End, r.End)}
			parts = append(parts, part)
		}
		nodes = nodes[middle+1:]
	}
	return parts
}

// copyWithin appends the rows that answer within ranges.
func (s *sharedRows) copyWithin(ranges []model.Range, into *model.Lines) {
	var parts []sequenceNode
	for _, r := range merged(ranges) {
		parts = appendOverlaps(parts, s.byStart, r)
	}
	// Of sequences that overlap the tightest answers, then the first, also once they are cut alike.
	size := func(part sequenceNode) uint64 {
		whole := s.Sequences[part.number]
		return whole.End - s.Rows[whole.First].Address
	}
	slices.SortFunc(parts, func(a, b sequenceNode) int {
		return cmp.Or(cmp.Compare(size(a), size(b)), cmp.Compare(a.number, b.number))
	})
	for _, part := range parts {
		rows := s.Rows[s.Sequences[part.number].First:s.Sequences[part.number].Limit]
		first := sort.Search(len(rows), func(i int) bool { return rows[i].Address >= part.Start })
		if first == len(rows) || rows[first].Address > part.Start {
			first--
		}
		rows = rows[first:]
		into.Rows = append(into.Rows, rows[:sort.Search(len(rows), func(i int) bool { return rows[i].Address >= part.End })]...)
		into.OpenRows()[0].Address = part.Start
		into.EndSequence(part.End)
	}
}

// merged returns the addresses of ranges as ascending, disjoint ones.
func merged(ranges []model.Range) (disjoint []model.Range) {
	if len(ranges) < 2 {
		return ranges
	}
	for _, r := range slices.SortedFunc(slices.Values(ranges), func(a, b model.Range) int { return cmp.Compare(a.Start, b.Start) }) {
		if last := len(disjoint) - 1; last >= 0 && r.Start <= disjoint[last].End {
			disjoint[last].End = max(disjoint[last].End, r.End)
		} else {
			disjoint = append(disjoint, r)
		}
	}
	return disjoint
}
