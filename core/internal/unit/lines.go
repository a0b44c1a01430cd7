package unit

import (
	"sort"
	"unsafe"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/idle"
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

func (u *Unit) lineTable() *lineTable {
	t, _ := u.lines.Ref(u.decodeLines)
	u.link()
	return t
}

// HasRows reports whether the unit's line table covers any of its code.
func (u *Unit) HasRows() bool { return len(u.lineTable().places) > 1 }

// unpack gives noRow for a gap.
func (t *lineTable) unpack(number uint32, packed packedPlace) (uint32, place) {
	switch {
	case packed.isPacked():
		return number, place{packed.line(), packed.file()}
	case packed == gap:
		return noRow, place{}
	}
	return number, t.wide[packed.wideIndex()].place
}

func (t *lineTable) detail(number uint32) detail {
	if packed := t.places[number]; !packed.isPacked() {
		return t.wide[packed.wideIndex()].detail
	}
	return detail{t.details[number].column(), t.details[number].discriminator()}
}

func (u *Unit) decodeLines() (t lineTable, err error) {
	if err := u.object.Store.BeginDecoding(); err != nil {
		return t, err
	}
	a, w := &u.object.Store.Arena, takeWorkspace()
	defer w.giveBack()
	err = u.source.ReadLines(&w.lines)
	for i, s := range w.lines.Sequences {
		if start := w.lines.Rows[s.First].Address; start < s.End {
			w.Add(index.Tightest(start, s.End, uint32(i)))
		}
	}
	u.unfold(&w.lines, w.Sort())
	ranges, flat, room := u.Ranges(), w.Flatten(), 1
	for part, sequence := range ranges.clip(flat) {
		room += len(rowsWithin(part, &w.lines, sequence)) + 1
	}
	t.places, t.details = arena.Make[packedPlace](a, room), arena.Make[packedDetail](a, room)
	w.keys = idle.Reserve(w.keys, room)[:1]
	for part, sequence := range ranges.clip(flat) {
		t.addRows(w, part, rowsWithin(part, &w.lines, sequence))
	}
	t.places, t.wide = t.places[:len(w.keys)], arena.Clone(a, w.wide)
	t.starts = index.NewRanks(a, w.keys[1:])
	u.view.places, u.view.wide = unsafe.SliceData(t.places), unsafe.SliceData(t.wide)
	t.starts.Publish(&u.view.starts)
	return t, err
}

// rowsWithin returns the rows of a sequence from the one that answers at the start of part to the
// last before its end.
func rowsWithin(part KeyedRange, lines *model.Lines, sequence uint32) []model.Row {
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
func (t *lineTable) addRows(w *workspace, part KeyedRange, rows []model.Row) {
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
		keys[at] = part.KeyOf(start)
		if places[at], details[at] = packPlace(r), packDetail(r); !packs(r) {
			places[at] = widePlace(len(w.wide))
			w.wide = append(w.wide, row{place{r.Line, r.File}, detail{r.Column, r.Discriminator}})
		}
	}
	keys[at+1], places[at+1] = part.KeyOf(part.End), gap
	w.keys = keys[:at+2]
}
