package index

import "libstuwx/core/internal/idle"

// SpanList collects the spans from which a table is made.
type SpanList struct {
	Spans  []Span
	flat   []Span
	sorter Sorter
}

var idleLists idle.Pool[SpanList]

// TakeSpanList returns an empty list with room for count spans.
func TakeSpanList(count int) *SpanList {
	l := idleLists.Take()
	l.Spans = idle.Reserve(l.Spans, count)
	return l
}

// GiveBack ends the use of the list, and of what Flatten returned.
func (l *SpanList) GiveBack() {
	if cap(l.Spans) <= idle.MaxEntries {
		idleLists.Put(l)
	} else {
		l.Discard()
	}
}

// Discard is GiveBack for a list that is too long to keep.
func (l *SpanList) Discard() {
	idle.Discard(l.Spans)
	idle.Discard(l.flat)
	idle.Discard(l.sorter.spare)
}

// Add appends a span.
func (l *SpanList) Add(span Span) { l.Spans = idle.Append(l.Spans, span) }

// Sort orders the spans by Start, keeping the order of equal ones, and returns them.
func (l *SpanList) Sort() []Span {
	l.sorter.Sort(l.Spans)
	return l.Spans
}

// Flatten returns the disjoint, ascending pieces that the spans win.
func (l *SpanList) Flatten() []Span {
	l.flat = l.sorter.Flatten(l.flat[:0], l.Sort())
	return l.flat
}

// Extend is Add, but lengthens the last span if this one only continues it.
func (l *SpanList) Extend(span Span) {
	if last := len(l.Spans) - 1; last >= 0 && l.Spans[last] == (Span{l.Spans[last].Start, span.Start, span.Rank, span.Value}) {
		l.Spans[last].End = span.End
		return
	}
	l.Add(span)
}
