package core

import (
	"math"
	"sort"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/index"
	"libstuwx/core/internal/model"
)

// lineTable gives each key of a unit the one row that answers for it.
type lineTable struct {
	keys index.Sorted[uint32]
	rows []row
}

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
	if i := t.keys.Find(key); i >= 0 && t.rows[i].file != gap.file {
		return &t.rows[i]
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
	room := len(w.lines.Rows) + len(w.lines.Sequences)
	w.keys, w.rows = reserve(w.keys, room), reserve(w.rows, room)
	for part, sequence := range u.clip(w.flatten()) {
		s := w.lines.Sequences[sequence]
		w.appendRows(part, w.lines.Rows[s.First:s.Limit])
	}
	return lineTable{index.NewSorted(&o.arena, arena.Clone(&o.arena, w.keys)), arena.Clone(&o.arena, w.rows)}, err
}

// appendRows appends the rows of a sequence that answer within part, and a gap after them.
func (w *workspace) appendRows(part keyedRange, sequence []model.Row) {
	if sequence[0].Address < part.Start {
		sequence = sequence[sort.Search(len(sequence)-1, func(i int) bool { return sequence[i+1].Address > part.Start }):]
	}
	keys, rows := w.keys, w.rows
	if last := len(keys) - 1; last >= 0 && keys[last] == part.key {
		keys, rows = keys[:last], rows[:last] // the gap after the part before is empty
	}
	for i, start := 0, part.Start; i < len(sequence) && start < part.End; i++ {
		end := part.End
		if i+1 < len(sequence) {
			end = sequence[i+1].Address
		}
		if end > start {
			r := &sequence[i]
			keys = append(keys, part.keyOf(start))
			rows = append(rows, row{r.Line, r.File, narrow(r.Column), narrow(r.Discriminator)})
			start = end
		}
	}
	w.keys, w.rows = append(keys, part.keyOf(part.End)), append(rows, gap)
}

// unfold deals with identical functions that the linker folded into one, leaving a sequence of
// each at the same address. It keeps the one that belongs to the procedure that answers there:
// the one that begins soonest after that procedure's declaration.
func (o *Object) unfold(u *unit, w *workspace) {
	for folded := range index.SameStart(w.spans) {
		if len(folded) == 1 {
			continue
		}
		file, line := o.declarationAt(u, folded[0].Start)
		best, nearest := -1, uint32(math.MaxUint32)
		for i, span := range folded {
			first := w.lines.Rows[w.lines.Sequences[span.Value].First]
			if first.Line >= line && first.Line-line < nearest && file != nil && o.unitFile(u, first.File) == file {
				best, nearest = i, first.Line-line
			}
		}
		if best >= 0 {
			folded[best].Rank = 0
		}
	}
}

// declarationAt returns where the unit's procedure at address is declared, if that is recorded.
func (o *Object) declarationAt(u *unit, address uint64) (*sourceFile, uint32) {
	r, ok := u.rangeAround(address)
	if !ok {
		return nil, 0
	}
	procs := o.procTable(u)
	number := procs.at(r.keyOf(address))
	if number < 0 {
		return nil, 0
	}
	described, _ := u.source.Describe(procs.procs[number].ref)
	return o.describedFile(u, described), uint32(max(described.FirstLine, 0))
}
