package index

import (
	"iter"
	"math"
	"math/bits"
	"slices"
)

// Span is a range of addresses that belongs to Value. Where spans overlap the lowest Rank wins,
// and then the lowest Value.
type Span struct {
	Start, End  uint64
	Rank, Value uint32
}

// Tightest returns a span that wins over longer ones.
func Tightest(start, end uint64, value uint32) Span {
	return Span{start, end, uint32(min(end-start, math.MaxUint32)), value}
}

// Beats reports whether s wins where it overlaps other.
func (s Span) Beats(other Span) bool {
	return s.Rank < other.Rank || s.Rank == other.Rank && s.Value < other.Value
}

// Sorter holds the buffers for sorting and flattening spans, to be used again and again.
type Sorter struct {
	spare, open []Span
	counts      []uint32
}

// Sort orders spans by Start, keeping the order of equal ones.
func (s *Sorter) Sort(spans []Span) {
	const fewEnoughToInsert = 24
	if len(spans) <= fewEnoughToInsert {
		insertionSort(spans)
		return
	}
	lowest, highest, ascending := spans[0].Start, spans[0].Start, true
	for i := range spans {
		start := spans[i].Start
		ascending = ascending && start >= highest
		lowest, highest = min(lowest, start), max(highest, start)
	}
	if ascending {
		return
	}
	// Deal the spans into about as many buckets by their high bits, and sort each bucket. Each
	// level narrows the addresses more than tenfold, which bounds the recursion.
	shift := uint(bits.Len64((highest-lowest)/uint64(len(spans)))) & 63
	mark, buckets := len(s.counts), int((highest-lowest)>>shift)+1
	s.counts = append(s.counts, make([]uint32, buckets+1)...)
	next := s.counts[mark:]
	for i := range spans {
		next[(spans[i].Start-lowest)>>shift+1]++
	}
	for b := range buckets {
		next[b+1] += next[b]
	}
	s.spare = append(s.spare[:0], spans...)
	for _, span := range s.spare {
		slot := &next[(span.Start-lowest)>>shift]
		spans[*slot] = span
		*slot++
	}
	start := uint32(0)
	for _, end := range next[:buckets] {
		if end-start > 1 {
			s.Sort(spans[start:end])
		}
		start = end
	}
	s.counts = s.counts[:mark]
}

func insertionSort(spans []Span) {
	for i := 1; i < len(spans); i++ {
		span, j := spans[i], i
		for ; j > 0 && spans[j-1].Start > span.Start; j-- {
			spans[j] = spans[j-1]
		}
		spans[j] = span
	}
}

// Flatten appends to flat the disjoint, ascending pieces that the sorted spans win.
func (s *Sorter) Flatten(flat, sorted []Span) []Span {
	flat = slices.Grow(flat, len(sorted))
	s.open = s.open[:0]
	at := uint64(0)
	for i := 0; i <= len(sorted); i++ {
		limit := uint64(math.MaxUint64)
		if i < len(sorted) {
			limit = sorted[i].Start
		}
		for len(s.open) > 0 && at < limit {
			piece := s.open[0]
			if piece.End <= limit {
				s.closeBest()
			}
			if piece.Start, piece.End = at, min(piece.End, limit); piece.End <= at {
				continue
			}
			at, flat = piece.End, appendPiece(flat, piece)
		}
		if i < len(sorted) {
			at = limit
			span := sorted[i]
			if len(s.open) == 0 && i+1 < len(sorted) && span.Start < span.End && span.End <= sorted[i+1].Start {
				flat = appendPiece(flat, span) // it overlaps nothing
			} else {
				s.openSpan(span)
			}
		}
	}
	return flat
}

func appendPiece(flat []Span, piece Span) []Span {
	if last := len(flat) - 1; last >= 0 && flat[last].End == piece.Start && flat[last].Value == piece.Value {
		flat[last].End = piece.End
		return flat
	}
	return append(flat, piece)
}

// openSpan and closeBest keep s.open a heap with the winning span on top.
func (s *Sorter) openSpan(span Span) {
	s.open = append(s.open, span)
	i := len(s.open) - 1
	for ; i > 0 && span.Beats(s.open[(i-1)/2]); i = (i - 1) / 2 {
		s.open[i] = s.open[(i-1)/2]
	}
	s.open[i] = span
}

func (s *Sorter) closeBest() {
	last := len(s.open) - 1
	span, i := s.open[last], 0
	for child := 1; child < last; child = 2*i + 1 {
		if child+1 < last && s.open[child+1].Beats(s.open[child]) {
			child++
		}
		if !s.open[child].Beats(span) {
			break
		}
		s.open[i], i = s.open[child], child
	}
	s.open[i] = span
	s.open = s.open[:last]
}

// SameStart yields each run of sorted spans that start at one address.
func SameStart(sorted []Span) iter.Seq[[]Span] {
	return func(yield func([]Span) bool) {
		for rest := sorted; len(rest) > 0; {
			count := 1
			for count < len(rest) && rest[count].Start == rest[0].Start {
				count++
			}
			if !yield(rest[:count]) {
				return
			}
			rest = rest[count:]
		}
	}
}
