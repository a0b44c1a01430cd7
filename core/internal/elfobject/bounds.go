package elfobject

import (
	"slices"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/model"
)

// functionBounds exposes what gold leaves of a discarded section: each function at its offset from
// address 0, which for all but the first may be among the live code of a PIE or library.
type functionBounds struct {
	*liveCode
	sorted lazy.Cell[sortedBounds]
}

type sortedBounds struct{ starts, ends []uint64 }

// contradicted reports whether a range runs out of the code, or begins or ends inside a function.
// A single function that begins with a symbol must also end with one.
func (b *functionBounds) contradicted(start, end uint64, single bool) bool {
	if b.object.layout.Thumb {
		start, end = start&^1, end&^1
	}
	if !b.isCode(start) || !b.isCode(end-1) {
		return true
	}
	sorted, _ := b.sorted.Get(b.read)
	_, isStart := slices.BinarySearch(sorted.starts, start)
	_, isEnd := slices.BinarySearch(sorted.ends, end)
	return sorted.cuts(start) || sorted.cuts(end) || single && isStart && !isEnd
}

// cuts reports whether address lies inside a function, and no other begins or ends there.
func (s sortedBounds) cuts(address uint64) bool {
	begun, isStart := slices.BinarySearch(s.starts, address)
	ended, isEnd := slices.BinarySearch(s.ends, address)
	return !isStart && !isEnd && begun > ended
}

func (b *functionBounds) read() (s sortedBounds, _ error) {
	table, err := b.object.symbols()
	if err != nil {
		return s, nil
	}
	locals, externals := table.Counts()
	a := b.object.finder.Arena
	s.starts, s.ends = arena.Make[uint64](a, locals+externals)[:0], arena.Make[uint64](a, locals+externals)[:0]
	for index := range locals + externals {
		if symbol := table.Symbol(index); symbol.Flags&model.Code != 0 && symbol.Extent > 0 {
			s.starts, s.ends = append(s.starts, symbol.Value-b.bias), append(s.ends, symbol.Value-b.bias+symbol.Extent)
		}
	}
	slices.Sort(s.starts)
	slices.Sort(s.ends)
	return s, nil
}
