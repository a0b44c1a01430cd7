package ecoff

import (
	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/model"
)

// Extended source location information (ESLI) is one of a procedure's optimization entries. It
// stands in for packed lines where those cannot describe the procedure.
const (
	optimizationHeaderSize = 16
	optimizationStamp      = 1
	optimizationEnd        = 2
	optimizationESLI       = 3
)

// The commands of ESLI, and the flags in a command's byte.
const (
	esliAddPC = iota + 1
	esliAddLine
	esliSetColumn
	esliSetFile
	esliSetDataMode
	esliAddLinePC
	esliAddLinePCColumn
	esliSetLine
	esliSetLineColumn
	esliSequenceBreak

	esliCodeMask = 0x3f
	esliResume   = 0x40
	esliMark     = 0x80
)

// findESLI returns a procedure's stream, if it has one.
func (r *lineReader) findESLI(file fdr, p pdr) []byte {
	table := r.tables[optimizationTable]
	start, ok := file.optimization().at(p.optimization())
	if !ok || start+optimizationHeaderSize > len(table) || u32(table, start) != optimizationStamp {
		return nil
	}
	part := table[start:]
	for rest := part; len(rest) >= optimizationHeaderSize && r.spend(optimizationHeaderSize); rest = rest[optimizationHeaderSize:] {
		switch tag, length := u32(rest, 0), u32(rest, 4); {
		case tag == optimizationEnd:
			return nil
		case tag == optimizationESLI && length == 0:
			return rest[8:optimizationHeaderSize]
		case tag == optimizationESLI:
			stream, _ := cursor.Slice(part, u64(rest, 8), uint64(length))
			return stream
		}
	}
	return nil
}

// readExtended adds the rows of a procedure's ESLI. It adds none unless the whole stream is sound.
func (r *lineReader) readExtended(index int) bool {
	p, e := r.procedure(index), &r.entries[index]
	file := r.file(int(e.file))
	stream := r.findESLI(file, p)
	if len(stream) == 0 || !r.spend(len(stream)) {
		return false
	}
	before := *r.into
	m := esliMachine{
		reader: r, in: cursor.Cursor{Data: stream}, home: file,
		described: e.Start, address: e.Start, file: int(e.file), line: int64(p.firstLine()),
	}
	for m.in.Left() > 0 {
		m.item()
	}
	r.into.EndSequence(m.described)
	if m.in.Failed() {
		*r.into = before
	}
	return !m.in.Failed()
}

type esliMachine struct {
	reader *lineReader
	in     cursor.Cursor
	home   fdr

	described, address uint64 // the next row covers the addresses between these
	file               int
	line               int64
	column             uint32 // from 1, or 0 if unknown
	hasColumns         bool
}

// item reads one data item, or an escape and the commands after it.
func (m *esliMachine) item() {
	step, length := unpack(m.in.U8())
	column := m.column
	if m.hasColumns {
		column = uint32(m.in.U8())
	}
	if step == escapeStep {
		for m.in.Left() > 0 && m.command() {
		}
		return
	}
	m.line, m.column = m.line+int64(step), column
	m.address += length
	m.record()
}

// command carries out one command, and reports whether another follows.
func (m *esliMachine) command() bool {
	command := m.in.U8()
	switch code := command & esliCodeMask; code {
	case esliAddPC:
		m.advance()
	case esliAddLine:
		m.line += m.in.SLEB()
	case esliSetColumn:
		m.setColumn()
	case esliSetFile:
		var ok bool
		if m.file, ok = m.reader.relativeFile(m.home, int(m.in.ULEB())); !ok {
			m.in.Fail()
		}
	case esliSetDataMode:
		mode := m.in.ULEB()
		if m.hasColumns = mode == 2; mode != 1 && mode != 2 {
			m.in.Fail()
		}
	case esliAddLinePC, esliAddLinePCColumn:
		m.line += m.in.SLEB()
		if m.advance(); code == esliAddLinePCColumn {
			m.setColumn()
		}
	case esliSetLine, esliSetLineColumn:
		if m.line = int64(m.in.ULEB()); code == esliSetLineColumn {
			m.setColumn()
		}
	case esliSequenceBreak:
		m.advance()
		m.restart()
	default:
		m.in.Fail()
	}
	if command&esliMark != 0 {
		m.record()
	}
	return command&esliResume == 0
}

func (m *esliMachine) advance()   { m.address += uint64(m.in.SLEB()) * instructionSize }
func (m *esliMachine) setColumn() { m.column = uint32(m.in.ULEB()) + 1 }

func (m *esliMachine) restart() {
	m.reader.into.EndSequence(m.described)
	m.described = m.address
}

func (m *esliMachine) record() {
	if m.address > m.described {
		m.reader.addRow(model.Row{Address: m.described, File: uint32(m.file), Line: rowLine(m.line), Column: m.column})
		m.described = m.address
	} else if m.address < m.described {
		m.restart()
	}
}
