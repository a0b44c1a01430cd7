package unit

import (
	"iter"
	"math"
	"slices"
	"sort"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/index"
	"libstuwx/core/internal/model"
)

// A unit's tables are indexed by key: an address's position among the unit's ranges, laid end to
// end. Keys are half the size of addresses and have no gaps, however the linker scattered the code,
// so their high bits make a good direct index.

// KeyedRange is a range of addresses and the key of its start.
type KeyedRange struct {
	model.Range
	key uint32
}

// KeyedRanges is a unit's ranges, sorted and merged.
type KeyedRanges []KeyedRange

// withinKeySpace leaves out the ranges that would take a unit past 4 GB of code, and tells of each.
func withinKeySpace(ranges []model.Range, leftOut func(model.Range)) []model.Range {
	room := uint64(math.MaxUint32)
	return slices.DeleteFunc(ranges, func(r model.Range) bool {
		switch {
		case r.Start >= r.End:
			return true
		case r.Size() >= room:
			leftOut(r)
			return true
		}
		room -= r.Size()
		return false
	})
}

// Ranges returns the unit's ranges, sorted and merged.
func (u *Unit) Ranges() KeyedRanges {
	ranges, _ := u.ranges.Get(u.keyRanges)
	return ranges
}

func (u *Unit) keyRanges() (KeyedRanges, error) {
	list := index.TakeSpanList(len(u.listed))
	defer list.GiveBack()
	for _, r := range u.listed {
		list.Add(index.Span{Start: r.Start, End: r.End})
	}
	flat, next := list.Flatten(), uint32(0)
	keyed := arena.Make[KeyedRange](&u.object.Store.Arena, len(flat))
	for i, piece := range flat {
		keyed[i] = KeyedRange{model.Range{Start: piece.Start, End: piece.End}, next}
		next += uint32(piece.End - piece.Start)
	}
	return keyed, nil
}

// KeyOf takes an address in the range, or its end.
func (r KeyedRange) KeyOf(address uint64) uint32 { return r.key + uint32(address-r.Start) }

// from returns the ranges that end after address.
func (k KeyedRanges) from(address uint64) KeyedRanges {
	return k[sort.Search(len(k), func(i int) bool { return k[i].End > address }):]
}

// Around returns the range that holds address.
func (k KeyedRanges) Around(address uint64) (KeyedRange, bool) {
	if rest := k.from(address); len(rest) > 0 && rest[0].Start <= address {
		return rest[0], true
	}
	return KeyedRange{}, false
}

// clip yields the parts of ascending pieces that lie within the ranges, and each one's value.
func (k KeyedRanges) clip(pieces []index.Span) iter.Seq2[KeyedRange, uint32] {
	return func(yield func(KeyedRange, uint32) bool) {
		var rest KeyedRanges
		for _, piece := range pieces {
			for len(rest) > 0 && rest[0].End <= piece.Start {
				rest = rest[1:]
				if len(rest) > 0 && rest[0].End <= piece.Start {
					rest = nil // far ahead: search instead
				}
			}
			if len(rest) == 0 {
				rest = k.from(piece.Start)
			}
			for _, r := range rest {
				if r.Start >= piece.End {
					break
				}
				part := model.Range{Start: max(r.Start, piece.Start), End: min(r.End, piece.End)}
				if !yield(KeyedRange{part, r.KeyOf(part.Start)}, piece.Value) {
					return
				}
			}
		}
	}
}
