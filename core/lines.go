package core

import (
	"math"
	"sort"

	"libstuwx/core/internal/index"
	"libstuwx/core/internal/model"
)

// lineTable gives each key of a unit the one row that answers for it.
type lineTable struct{ index.Table[uint32, row] }

type keyedRow = index.Entry[uint32, row]

type row struct {
	line, file            uint32
	column, discriminator uint16
}

// gap stands for the keys that have no row.
var gap = row{file: model.NoFile - 1}

func narrow(value uint32) uint16 {
	if value > math.MaxUint16 {
		return 0 // unknown is better than wrong
	}
	return uint16(value)
}

func (o *Object) lineTable(u *unit) *lineTable {
	if !u.lines.Filled() {
		u.lines.Fill(func() (lineTable, error) { return o.decodeLines(u) })
	}
	return &u.lines.Value
}

func (t *lineTable) at(key uint32) *row {
	if i := t.Find(key); i >= 0 && t.Entries[i].Value.file != gap.file {
		return &t.Entries[i].Value
	}
	return nil
}

func (o *Object) decodeLines(u *unit) (lineTable, error) {
	if err := o.beginDecoding(); err != nil {
		return lineTable{}, err
	}
	w := takeWorkspace()
	defer w.giveBack()
	err := u.source.ReadLines(&w.lines)
	for i, s := range w.lines.Sequences {
		if start := w.lines.Rows[s.First].Address; start < s.End {
			w.spans = append(w.spans, index.Tightest(start, s.End, uint32(i)))
		}
	}
	w.sorter.Sort(w.spans)
	o.unfold(u, w)
	flat, room := w.flatten(), 0
	for part, sequence := range u.clip(flat) {
		room += len(rowsWithin(part, &w.lines, sequence)) + 1
	}
	rows := index.MakeEntries[uint32, row](&o.arena, room)
	for part, sequence := range u.clip(flat) {
		rows = appendRows(rows, part, rowsWithin(part, &w.lines, sequence))
	}
	return lineTable{index.NewTable(&o.arena, rows)}, err
}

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

// appendRows appends the rows that answer within part, and a gap after them.
func appendRows(table []keyedRow, part keyedRange, rows []model.Row) []keyedRow {
	at := len(table)
	if at > 0 && table[at-1].Key == part.key {
		at-- // the gap after the part before is empty
	}
	table = table[:at+len(rows)+1]
	start := part.Start
	for i := range rows {
		r := &rows[i]
		// A row at the address of the one before takes its place.
		if i > 0 && r.Address > start && r.Address < part.End {
			at, start = at+1, r.Address
		}
		table[at] = keyedRow{Key: part.keyOf(start), Value: row{r.Line, r.File, narrow(r.Column), narrow(r.Discriminator)}}
	}
	table[at+1] = keyedRow{Key: part.keyOf(part.End), Value: gap}
	return table[:at+2]
}
