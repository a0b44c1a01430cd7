package ecoff

import (
	"slices"

	"libstuwx/core/internal/model"
)

const (
	instructionSize = 4
	// maxSharing bounds how often, on average, procedures may have the same bytes decoded.
	maxSharing = 4
)

// lineReader turns packed lines, ESLI and stabs into rows.
type lineReader struct {
	*Tables
	entries []entry
	into    *model.Lines
	starts  []uint64 // where the lines of the current file's main entries begin, sorted
	budget  int
}

// ReadLines decodes every procedure. One that is damaged has no rows, and harms no other.
func (u unit) ReadLines(into *model.Lines) error {
	r := lineReader{Tables: u.Tables, entries: u.procedures().entries, into: into}
	r.budget = maxSharing * (len(u.tables[lineTable]) + len(u.tables[optimizationTable]))
	for _, o := range u.procedureOwners() {
		limit := min(o.limit, len(r.entries))
		r.starts = r.starts[:0]
		for i := o.first; i < limit; i++ {
			if r.entries[i].hasLines && int(r.entries[i].main) == i {
				r.starts = append(r.starts, u.procedure(i).lineOffset())
			}
		}
		slices.Sort(r.starts)
		for i := o.first; i < limit; i++ {
			if e := &r.entries[i]; int(e.main) == i && e.Size() != 0 {
				r.readProcedure(i)
			}
		}
	}
	if r.budget < 0 {
		return damaged("procedures are past the limit of decoding the same line numbers %d times", maxSharing)
	}
	return nil
}

func (r *lineReader) readProcedure(index int) {
	e := &r.entries[index]
	if rows, fromStabs := r.stabs().rowsOf(e); fromStabs {
		r.addStabsRows(e, rows)
	} else if !r.readExtended(index) && e.hasLines {
		r.readPacked(index)
	}
}

func (r *lineReader) spend(bytes int) bool {
	r.budget -= bytes
	return r.budget >= 0
}

// packedBytes returns a procedure's packed lines, or as much of them as the table holds.
func (r *lineReader) packedBytes(file fdr, start uint64) []byte {
	table, share := r.tables[lineTable], file.lines()
	table = table[min(share.offset, uint64(len(table))):]
	end := min(share.size, uint64(len(table)))
	if next, _ := slices.BinarySearch(r.starts, start+1); next < len(r.starts) {
		end = min(end, r.starts[next])
	}
	return table[min(start, end):end]
}

func (r *lineReader) readPacked(index int) {
	p, e := r.procedure(index), &r.entries[index]
	packed := r.packedBytes(r.file(int(e.file)), p.lineOffset())
	if !r.spend(len(packed)) {
		return
	}
	// Alternate entries follow their main one, in the table and in the lines.
	alternate := index + 1
	line, address := p.firstLine(), e.Start
	for at := 0; at < len(packed) && address < e.limit; at++ {
		for ; alternate < len(r.entries) && int(r.entries[alternate].main) == index; alternate++ {
			a := r.procedure(alternate)
			offset := int64(a.lineOffset() - p.lineOffset())
			if r.entries[alternate].hasLines && offset > int64(at) {
				break
			}
			if r.entries[alternate].hasLines && offset == int64(at) && at > 0 && a.firstLine() >= 0 {
				line = a.firstLine()
			}
		}
		step, length := unpack(packed[at])
		if step == escapeStep {
			if at += 2; at >= len(packed) {
				break
			}
			step = int(int8(packed[at-1]))<<8 | int(packed[at])
		}
		line += step
		r.addRow(model.Row{Address: address, File: uint32(e.file), Line: rowLine(int64(line))})
		address += min(length, e.limit-address)
	}
	r.into.EndSequence(address)
}

// escapeStep is followed by a wide step in packed lines, and by commands in ESLI.
const escapeStep = -8

// unpack splits an item into a step in lines and a length in bytes.
func unpack(item byte) (step int, length uint64) {
	return int(int8(item) >> 4), uint64(item&0xf+1) * instructionSize
}

func rowLine(line int64) uint32 {
	if line != int64(int32(line)) {
		return 0
	}
	return uint32(max(line, 0))
}

// addRow leaves out a row that only goes on with the one before.
func (r *lineReader) addRow(row model.Row) {
	if open := r.into.OpenRows(); len(open) > 0 {
		last := open[len(open)-1]
		if last.Address = row.Address; last == row {
			return
		}
	}
	r.into.Rows = append(r.into.Rows, row)
}
