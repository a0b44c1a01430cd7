package dwarf

import (
	"encoding/binary"

	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/model"
)

// The standard and extended opcodes of a line program.
const (
	opExtended       = 0
	opCopy           = 1
	opAdvanceAddress = 2
	opAdvanceLine    = 3
	opSetFile        = 4
	opSetColumn      = 5
	opNegateStmt     = 6
	opSetBlock       = 7
	opConstantAdd    = 8
	opFixedAdvance   = 9

	opEndSequence      = 1
	opSetAddress       = 2
	opDefineFile       = 3
	opSetDiscriminator = 4
)

// ReadLines implements model.Unit.
func (u *unit) ReadLines(into *model.Lines) error {
	o, p, err := u.openLines()
	if p == nil {
		return err
	}
	if o.actualLines != absent {
		return o.readTwoLevelLines(p, into)
	}
	if !p.run(into, u.data, nil) {
		return damaged(u.data.line, ".debug_line", o.lines)
	}
	return nil
}

// lineMachine runs a line program.
type lineMachine struct {
	*lineProgram
	c   cursor.Cursor
	out *model.Lines
	// row holds the registers. Its address counts the operation within an instruction too.
	row       model.Row
	operation uint64
	// data judges the sequences. If nil, all rows are kept, the closing ones too, in no sequence.
	data    *Data
	defined *[]fileEntry
	// replaces is 1 if a row may take the place of one at the same address.
	replaces uint64
}

// run appends the program's rows to out, and any files that it defines to defined. It reports
// whether the program was whole.
func (p *lineProgram) run(out *model.Lines, data *Data, defined *[]fileEntry) bool {
	m := lineMachine{lineProgram: p, c: p.code, out: out, data: data, defined: defined}
	m.row = model.Row{File: 1, Line: 1}
	if data != nil && !out.KeepShadowed {
		m.replaces = 1
	}
	var special specialOpcodes
	special.build(p)
	out.Reserve(m.c.Left() / 3)
	for m.c.Left() > 0 {
		if p.operationsPerInstruction == 1 && p.opcodeBase > opFixedAdvance {
			m.runCommon(&special)
		}
		if m.c.Left() > 0 {
			m.step(&special)
		}
	}
	if data != nil {
		out.DropSequence()
	}
	return !m.c.Failed()
}

// specialOpcodes is what each opcode from the base up adds to the address and the line.
type specialOpcodes [256]struct {
	operations, emits uint8
	lines             int16
	bytes             uint32 // if an instruction is one operation
}

func (s *specialOpcodes) build(p *lineProgram) {
	operations, lines := uint8(0), int16(0)
	s[opCopy].emits = 1
	for opcode := int(p.opcodeBase); opcode < len(s); opcode++ {
		o := &s[opcode]
		o.operations, o.emits, o.lines, o.bytes = operations, 1, int16(p.lineBase)+lines, uint32(operations)*uint32(p.instructionSize)
		if lines++; lines == int16(p.lineRange) {
			operations, lines = operations+1, 0
		}
	}
}

// runCommon is step for the opcodes that make up nearly all of a program, and stops before any
// other. Assemblers write those of one row in a fixed order, each there or not. Which are there is
// too random to predict, so each is taken by arithmetic, not by a branch.
func (m *lineMachine) runCommon(special *specialOpcodes) {
	const longestRow = 16
	code, pos, count := m.c.Data, m.c.Pos, len(m.out.Rows)
	rows := m.out.Rows[:cap(m.out.Rows)]
	address, line, column := m.row.Address, m.row.Line, m.row.Column
	var last, mayReplace uint64
	for pos+longestRow+8 <= len(code) && count < len(rows) {
		window := (*[longestRow + 8]byte)(code[pos:])
		word := binary.LittleEndian.Uint64(window[:])
		if word&0x80ff == opSetFile {
			m.row.File, pos = uint32(word>>8&0xff), pos+2
			continue
		}
		present := when(word&0x80ff == opSetColumn)
		column ^= (column ^ uint32(word>>8&0xff)) & uint32(present)
		used := present & 2
		word >>= present & 16

		present = when(word&0x80ffffff == opSetDiscriminator<<16|2<<8|opExtended)
		discriminator := m.row.Discriminator ^ (m.row.Discriminator^uint32(word>>24&0xff))&uint32(present)
		used += present & 4
		word >>= present & 32

		used += when(word&0xff == opNegateStmt) & 1
		word = binary.LittleEndian.Uint64(window[used%longestRow:])

		present = when(word&0xff == opAdvanceLine)
		short, long := present&when(word&0x8000 == 0), present&when(word&0x808000 == 0x8000)
		line += uint32(int8(word>>8<<1)>>1)&uint32(short) | uint32(int16(word>>16<<9|word>>8&0x7f<<2)>>2)&uint32(long)
		used += short&2 | long&3
		word >>= (short&16 | long&24) & 63

		present = when(word&0xff == opConstantAdd)
		address += uint64(special[255].bytes) & present
		used += present & 1
		opcode := uint8(word >> (present & 8))

		pos += int(used)
		if special[opcode].emits == 0 {
			if m.row.Discriminator = discriminator; used == 0 {
				break
			}
			continue
		}
		pos++
		address, line = address+uint64(special[opcode].bytes), line+uint32(special[opcode].lines)
		// Only the last row at an address answers, so it may take the place of the one before.
		count -= int(when(address == last) & mayReplace)
		last, mayReplace = address, m.replaces
		rows[count] = model.Row{Address: address, File: m.row.File, Line: line, Column: column, Discriminator: discriminator}
		m.row.Discriminator = 0
		count++
	}
	m.c.Pos, m.out.Rows, m.row.Address, m.row.Line, m.row.Column = pos, rows[:count], address, line, column
}

// when returns all ones if holds, and otherwise zero.
func when(holds bool) uint64 {
	var bit uint64
	if holds {
		bit = 1
	}
	return -bit
}

func (m *lineMachine) step(special *specialOpcodes) {
	opcode := m.c.U8()
	if opcode >= m.opcodeBase {
		m.advance(uint64(special[opcode].operations))
		m.row.Line += uint32(special[opcode].lines)
		m.emit()
		return
	}
	switch opcode {
	case opExtended:
		m.extended()
	case opCopy:
		m.emit()
	case opAdvanceAddress:
		m.advance(m.c.ULEB())
	case opAdvanceLine:
		m.row.Line += uint32(m.c.SLEB())
	case opSetFile:
		m.row.File = uint32(m.c.ULEB())
	case opSetColumn:
		m.row.Column = uint32(m.c.ULEB())
	case opNegateStmt, opSetBlock: // HP's headers may claim operands for these
	case opConstantAdd:
		m.advance(uint64(special[255].operations))
	case opFixedAdvance:
		m.row.Address += m.c.Uint(2) - m.operation
		m.operation = 0
	default:
		for range m.operandCounts[opcode-1] {
			m.c.ULEB()
		}
	}
}

func (m *lineMachine) advance(operations uint64) {
	operations += m.operation
	m.row.Address -= m.operation
	m.operation = 0
	if perInstruction := uint64(m.operationsPerInstruction); perInstruction > 1 {
		operations, m.operation = operations/perInstruction, operations%perInstruction
	}
	m.row.Address += operations*uint64(m.instructionSize) + m.operation
}

func (m *lineMachine) emit() {
	m.out.Rows = append(m.out.Rows, m.row)
	m.row.Discriminator = 0
}

func (m *lineMachine) extended() {
	length := m.c.ULEB()
	if length == 0 {
		return
	}
	after := m.c
	after.Skip(length)
	switch m.c.U8() {
	case opEndSequence:
		m.endSequence()
	case opSetAddress:
		m.setAddress(m.c.Uint(int(min(length-1, 8))))
	case opSetDiscriminator:
		m.row.Discriminator = uint32(m.c.ULEB())
	case opDefineFile:
		if entry := readOldFile(&m.c); m.defined != nil {
			*m.defined = append(*m.defined, entry)
		}
		return // HP understates this opcode's length
	}
	m.c = after
}

func (m *lineMachine) endSequence() {
	if m.data == nil {
		m.emit()
	} else {
		m.closeRows(m.row.Address)
	}
	m.row, m.operation = model.Row{File: 1, Line: 1}, 0
}

// setAddress splits a sequence that goes backwards, since rows must ascend.
func (m *lineMachine) setAddress(address uint64) {
	if m.data != nil && address < m.row.Address {
		m.closeRows(m.row.Address + 1)
	}
	m.row.Address, m.operation = address, 0
}

// closeRows makes a sequence of the open rows, unless the linker discarded their code.
func (m *lineMachine) closeRows(end uint64) {
	rows := m.out.OpenRows()
	if len(rows) == 0 {
		return
	}
	r, ok := m.data.live(rows[0].Address, end)
	if !ok {
		m.out.DropSequence()
		return
	}
	for i := 0; (m.data.Bias != 0 || m.data.Thumb) && i < len(rows); i++ {
		rows[i].Address = m.data.handedOut(rows[i].Address)
	}
	m.out.EndSequence(r.End)
}
