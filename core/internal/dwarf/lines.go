package dwarf

import (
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
}

// run appends the program's rows to out, and any files that it defines to defined. It reports
// whether the program was whole.
func (p *lineProgram) run(out *model.Lines, data *Data, defined *[]fileEntry) bool {
	m := lineMachine{lineProgram: p, c: p.code, out: out, data: data, defined: defined}
	m.row = model.Row{File: 1, Line: 1}
	var special specialOpcodes
	special.build(p)
	out.Reserve(m.c.Left() / 3)
	for m.c.Left() > 0 {
		if p.operationsPerInstruction == 1 {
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
	operations uint16
	lines      int16
}

func (s *specialOpcodes) build(p *lineProgram) {
	operations, lines := uint16(0), int16(0)
	for opcode := int(p.opcodeBase); opcode < len(s); opcode++ {
		s[opcode].operations, s[opcode].lines = operations, int16(p.lineBase)+lines
		if lines++; lines == int16(p.lineRange) {
			operations, lines = operations+1, 0
		}
	}
}

// runCommon is step for the opcodes that make up nearly all of a program, with the registers kept
// local. It stops before any other.
func (m *lineMachine) runCommon(special *specialOpcodes) {
	const longestHandled = 4
	code, pos, rows := m.c.Data, m.c.Pos, m.out.Rows
	address, line, size, base := m.row.Address, m.row.Line, uint64(m.instructionSize), m.opcodeBase
loop:
	for pos+longestHandled <= len(code) && len(rows) < cap(rows) {
		bytes := (*[longestHandled]byte)(code[pos:])
		opcode := bytes[0]
		if opcode < base {
			switch opcode {
			case opSetColumn:
				if bytes[1] >= 0x80 {
					break loop
				}
				m.row.Column, pos = uint32(bytes[1]), pos+2
				continue
			case opNegateStmt:
				pos++
				continue
			case opAdvanceLine:
				if bytes[1] < 0x80 {
					line, pos = line+uint32(int8(bytes[1]<<1)>>1), pos+2
				} else if bytes[2] < 0x80 {
					line, pos = line+uint32(int16(uint16(bytes[2])<<9|uint16(bytes[1]&0x7f)<<2)>>2), pos+3
				} else {
					break loop
				}
				continue
			case opSetFile:
				if bytes[1] >= 0x80 {
					break loop
				}
				m.row.File, pos = uint32(bytes[1]), pos+2
				continue
			case opConstantAdd:
				address, pos = address+uint64(special[255].operations)*size, pos+1
				continue
			case opExtended:
				if bytes[1] != 2 || bytes[2] != opSetDiscriminator || bytes[3] >= 0x80 {
					break loop
				}
				m.row.Discriminator, pos = uint32(bytes[3]), pos+4
				continue
			case opCopy: // adds nothing, by the table
			default:
				break loop
			}
		}
		address += uint64(special[opcode].operations) * size
		line += uint32(special[opcode].lines)
		rows = append(rows, model.Row{Address: address, File: m.row.File, Line: line, Column: m.row.Column, Discriminator: m.row.Discriminator})
		m.row.Discriminator = 0
		pos++
	}
	m.c.Pos, m.out.Rows, m.row.Address, m.row.Line = pos, rows, address, line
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
		m.row.Address, m.operation = m.c.Uint(int(min(length-1, 8))), 0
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
	} else if rows := m.out.OpenRows(); len(rows) > 0 {
		if r, ok := m.data.live(rows[0].Address, m.row.Address); ok {
			for i := 0; m.data.Bias != 0 && i < len(rows); i++ {
				rows[i].Address += m.data.Bias
			}
			m.out.EndSequence(r.End)
		} else {
			m.out.DropSequence()
		}
	}
	m.row, m.operation = model.Row{File: 1, Line: 1}, 0
}
