package dwarf

import (
	"encoding/binary"

	"libstuwx/core/internal/model"
)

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
