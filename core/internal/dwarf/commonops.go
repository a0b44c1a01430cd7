package dwarf

import "encoding/binary"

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
// other. Assemblers write those of one row in a fixed order, each there or not. Whether the three
// most frequent are there is too random to predict, so they are taken by arithmetic.
func (m *lineMachine) runCommon(special *specialOpcodes) {
	const wordSize, never = 8, 1 << 63
	code, pos, count := m.c.Data, m.c.Pos, len(m.out.Rows)
	rows := m.out.Rows[:cap(m.out.Rows)]
	// Only the last row at an address answers, so it may take the place of one at replaceable.
	address, replaceable, distance := m.row.Address, m.row.Address+never, never*(1-m.replaces)
loop:
	for pos < len(code)-2*wordSize && count < len(rows) {
		word := binary.LittleEndian.Uint64(code[pos:][:wordSize])
		present := when(word&0x80ff == opSetColumn)
		m.row.Column ^= (m.row.Column ^ uint32(uint8(word>>8))) & uint32(present)
		word >>= present & 16
		pos += int(present & 2)

		present = when(uint32(word)&0x80ffffff == opSetDiscriminator<<16|2<<8|opExtended)
		discriminator := m.row.Discriminator ^ (m.row.Discriminator^uint32(word)>>24)&uint32(present)
		word >>= present & 32
		pos += int(present & 4)

		present = when(uint8(word) == opNegateStmt)
		opcode := uint8(word >> (present & 8))
		pos += int(present&1) + 1

		if s := &special[opcode]; s.emits != 0 {
			address, m.row.Line, m.row.Discriminator = address+uint64(s.bytes), m.row.Line+uint32(s.lines), 0
			count += int(when(address == replaceable))
			row := &rows[count]
			row.Address, row.File, row.Line, row.Column, row.Discriminator = address, m.row.File, m.row.Line, m.row.Column, discriminator
			replaceable, count = address+distance, count+1
			continue
		}
		m.row.Discriminator = discriminator
		operand := uint32(binary.LittleEndian.Uint16(code[pos:]))
		// An operand of one byte or two, which is negative if its top bit is set.
		long := when(operand&0x80 != 0)
		bits, size := 7+uint32(long&7), 1+int(long&1)
		number := operand&0x7f | operand>>8<<7&uint32(long)
		switch {
		case opcode == opConstantAdd:
			address += uint64(special[255].bytes)
			continue
		case operand&0x8080 == 0x8080:
			pos--
			break loop
		case opcode == opAdvanceLine:
			m.row.Line += uint32(int32(number<<((32-bits)%32)) >> ((32 - bits) % 32))
		case opcode == opSetFile:
			m.row.File = number
		case opcode == opAdvanceAddress:
			address += uint64(number) * uint64(m.instructionSize)
		case opcode == opSetColumn:
			m.row.Column = number
		default:
			pos--
			break loop
		}
		pos += size
	}
	m.c.Pos, m.out.Rows, m.row.Address = pos, rows[:count], address
}

// when returns all ones if holds, and otherwise zero.
func when(holds bool) uint64 {
	var bit uint64
	if holds {
		bit = 1
	}
	return -bit
}
