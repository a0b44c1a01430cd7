package dwarf

import (
	"math"

	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/section"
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

// readRows appends every row of the unit's table.
func (u *openUnit) readRows(p *lineProgram, into *model.Lines) error {
	if u.actualLines != absent {
		return u.readTwoLevelLines(p, into)
	}
	return p.run(into, u.data).failure(u.data.line, ".debug_line", u.lines)
}

// outcome is how a program ended.
type outcome struct{ cut, tooWide bool }

func (o outcome) failure(s *section.Data, name string, offset uint64) error {
	if o.cut {
		return damaged(s, name, offset)
	} else if o.tooWide {
		return errTooWide()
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
	defined []fileEntry
	// spoiled is set if the open sequence has a number that no row can hold, and tooWide if any had.
	spoiled, tooWide bool
	// replaces is 1 if a row may take the place of one at the same address.
	replaces uint64
}

// run appends the program's rows to out, and notes the files that it defines.
func (p *lineProgram) run(out *model.Lines, data *Data) outcome {
	m := lineMachine{lineProgram: p, c: p.code, out: out, data: data}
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
	_, _ = p.defined.Get(func() ([]fileEntry, error) { return m.defined, nil })
	return outcome{m.c.Failed(), m.tooWide}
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
		lines := m.c.SLEB()
		m.fit(uint64(max(lines, -lines)))
		m.row.Line += uint32(lines)
	case opSetFile:
		m.row.File = m.fit(m.c.ULEB())
	case opSetColumn:
		m.row.Column = m.fit(m.c.ULEB())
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

// fit narrows an operand to the width of a register.
func (m *lineMachine) fit(operand uint64) uint32 {
	if operand > math.MaxUint32 {
		m.spoiled, m.tooWide = true, true
	}
	return uint32(operand)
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
		m.row.Discriminator = m.fit(m.c.ULEB())
	case opDefineFile:
		if m.version < 5 {
			m.defined = append(m.defined, readOldFile(&m.c))
			after.Pos = max(after.Pos, m.c.Pos) // HP understates this opcode's length
		}
	}
	m.c = after
}

func (m *lineMachine) endSequence() {
	if m.data == nil {
		m.emit()
	} else {
		m.closeRows(m.row.Address)
	}
	m.row, m.operation, m.spoiled = model.Row{File: 1, Line: 1}, 0, false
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
	if !ok || m.spoiled {
		m.out.DropSequence()
		return
	}
	for i := 0; (m.data.Bias != 0 || m.data.Thumb) && i < len(rows); i++ {
		rows[i].Address = m.data.handedOut(rows[i].Address)
	}
	m.out.EndSequence(r.End)
}
