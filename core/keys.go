package core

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

// keyedRange is a range of addresses and the key of its start.
type keyedRange struct {
	model.Range
	key uint32
}

// keyedRanges is a unit's ranges, sorted and merged.
type keyedRanges []keyedRange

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

func (o *Object) rangesOf(u *unit) keyedRanges {
	if !u.ranges.Filled() {
		u.ranges.Fill(func() (keyedRanges, error) { return o.keyRanges(u.listed), nil })
	}
	return u.ranges.Value
}

func (o *Object) keyRanges(ranges []model.Range) keyedRanges {
	w := takeWorkspace()
	defer w.giveBack()
	for _, r := range ranges {
		w.spans = append(w.spans, index.Span{Start: r.Start, End: r.End})
	}
	flat, next := w.flatten(), uint32(0)
	keyed := arena.Make[keyedRange](&o.arena, len(flat))
	for i, piece := range flat {
		keyed[i] = keyedRange{model.Range{Start: piece.Start, End: piece.End}, next}
		next += uint32(piece.End - piece.Start)
	}
	return keyed
}

func (r keyedRange) keyOf(address uint64) uint32 { return r.key + uint32(address-r.Start) }

// from returns the ranges that end after address.
func (k keyedRanges) from(address uint64) keyedRanges {
	return k[sort.Search(len(k), func(i int) bool { return k[i].End > address }):]
}

func (k keyedRanges) around(address uint64) (keyedRange, bool) {
	if rest := k.from(address); len(rest) > 0 && rest[0].Start <= address {
		return rest[0], true
	}
	return keyedRange{}, false
}

// clip yields the parts of ascending pieces that lie within the ranges, and each one's value.
func (k keyedRanges) clip(pieces []index.Span) iter.Seq2[keyedRange, uint32] {
	return func(yield func(keyedRange, uint32) bool) {
		var rest keyedRanges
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
				if !yield(keyedRange{part, r.keyOf(part.Start)}, piece.Value) {
					return
				}
			}
		}
	}
}
