package core

import (
	"math"
	"sort"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/index"
	"libstuwx/core/internal/model"
)

// lineTable gives each key of a unit the one row that answers for it. A lookup's time goes in cache
// misses, so rows are packed, and what only some callers want is kept apart.
type lineTable struct {
	// starts has the first key of each row. Rows are numbered from 1.
	starts  index.Ranks
	places  []packedPlace
	details []packedDetail
	// wide has the rows that do not fit.
	wide []row
}

// place is a line, and an index in the unit's files.
type place struct{ line, file uint32 }

type detail struct{ column, discriminator uint16 }

type row struct {
	place
	detail
}

type (
	// packedPlace is a file above a line, or wideFlag plus an index in lineTable.wide, or gap.
	packedPlace  uint32
	packedDetail uint16
)

const (
	lineBits, fileBits            = 20, 11
	columnBits, discriminatorBits = 9, 7

	wideFlag packedPlace = 1 << (lineBits + fileBits)
	// gap stands for the keys that have no row.
	gap packedPlace = math.MaxUint32
)

func narrow(value uint32) uint16 {
	if value > math.MaxUint16 {
		return 0 // unknown is better than wrong
	}
	return uint16(value)
}

func (o *Object) lineTable(u *unit) *lineTable {
	if !u.lines.Filled() {
		u.lines.Fill(func() (lineTable, error) { return o.decodeLines(u) })
		u.link()
	}
	return &u.lines.Value
}

// siteIn returns a key's site in a unit whose lines are decoded.
func siteIn(u *unit, key uint32) site {
	t := &u.lines.Value
	number := t.starts.Through(key)
	if number == 0 {
		return site{unit: u, key: key}
	}
	number, place := t.unpack(number, t.places[number])
	return site{u, key, number, place}
}

// unpack gives the number 0 for a gap.
func (t *lineTable) unpack(number uint32, packed packedPlace) (uint32, place) {
	switch {
	case packed < wideFlag:
		return number, place{uint32(packed) % (1 << lineBits), uint32(packed) >> lineBits}
	case packed == gap:
		return 0, place{}
	}
	return number, t.wide[packed-wideFlag].place
}

func (t *lineTable) detail(number uint32) detail {
	if packed := t.places[number]; packed >= wideFlag {
		return t.wide[packed-wideFlag].detail
	}
	packed := uint16(t.details[number])
	return detail{packed % (1 << columnBits), packed >> columnBits}
}

func (o *Object) decodeLines(u *unit) (t lineTable, err error) {
	if err := o.beginDecoding(); err != nil {
		return t, err
	}
	w := takeWorkspace()
	defer w.giveBack()
	err = u.source.ReadLines(&w.lines)
	for i, s := range w.lines.Sequences {
		if start := w.lines.Rows[s.First].Address; start < s.End {
			w.spans = append(w.spans, index.Tightest(start, s.End, uint32(i)))
		}
	}
	w.sorter.Sort(w.spans)
	o.unfold(u, w)
	ranges, flat, room := o.rangesOf(u), w.flatten(), 1
	for part, sequence := range ranges.clip(flat) {
		room += len(rowsWithin(part, &w.lines, sequence)) + 1
	}
	t.places, t.details = arena.Make[packedPlace](&o.arena, room), arena.Make[packedDetail](&o.arena, room)
	w.keys = reserve(w.keys, room)[:1]
	for part, sequence := range ranges.clip(flat) {
		t.addRows(w, part, rowsWithin(part, &w.lines, sequence))
	}
	t.places, t.wide = t.places[:len(w.keys)], arena.Clone(&o.arena, w.wide)
	t.starts = index.NewRanks(&o.arena, w.keys[1:])
	return t, err
}

func (t *lineTable) isEmpty() bool { return len(t.places) <= 1 }

// rowsWithin returns the rows of a sequence from the one that answers at the start of part to the
// last before its end.
func rowsWithin(part keyedRange, lines *model.Lines, sequence uint32) []model.Row {
	s := lines.Sequences[sequence]
	rows := lines.Rows[s.First:s.Limit]
	if rows[0].Address < part.Start {
		rows = rows[sort.Search(len(rows)-1, func(i int) bool { return rows[i+1].Address > part.Start }):]
	}
	if rows[len(rows)-1].Address >= part.End {
		rows = rows[:1+sort.Search(len(rows)-1, func(i int) bool { return rows[i+1].Address >= part.End })]
	}
	return rows
}

// addRows adds the rows that answer within part, and a gap after them. Their keys go to w.
func (t *lineTable) addRows(w *workspace, part keyedRange, rows []model.Row) {
	at := len(w.keys)
	if at > 1 && w.keys[at-1] == part.key {
		at-- // the gap after the part before is empty
	}
	keys := w.keys[:at+len(rows)+1]
	places, details := t.places[:len(keys)], t.details[:len(keys)]
	start := part.Start
	for i := range rows {
		r := &rows[i]
		// A row at the address of the one before takes its place.
		if i > 0 && r.Address > start && r.Address < part.End {
			at, start = at+1, r.Address
		}
		keys[at] = part.keyOf(start)
		places[at], details[at] = packedPlace(r.File<<lineBits|r.Line), packedDetail(r.Discriminator<<columnBits|r.Column)
		if r.Line>>lineBits|r.File>>fileBits|r.Column>>columnBits|r.Discriminator>>discriminatorBits != 0 {
			places[at] = wideFlag + packedPlace(len(w.wide))
			w.wide = append(w.wide, row{place{r.Line, r.File}, detail{narrow(r.Column), narrow(r.Discriminator)}})
		}
	}
	keys[at+1], places[at+1] = part.keyOf(part.End), gap
	w.keys = keys[:at+2]
}
