package dwarf

import (
	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/section"
)

// lineProgram is the header of a line table.
type lineProgram struct {
	encoding
	// code is at the first opcode, and ends with the program.
	code                     cursor.Cursor
	instructionSize          uint8
	operationsPerInstruction uint8
	lineBase                 int8
	lineRange, opcodeBase    uint8
	operandCounts            []byte
	directories, files       []fileEntry
}

// openLines returns no program, and no error, for a unit without one.
func (u *unit) openLines() (*openUnit, *lineProgram, error) {
	o, err := u.open()
	if err != nil || o.lines == absent {
		return o, nil, err
	}
	p, err := o.lineProgram()
	return o, p, err
}

func (u *openUnit) lineProgram() (*lineProgram, error) {
	return u.program.Get(func() (*lineProgram, error) {
		p := arena.New[lineProgram](u.data.Arena)
		lists := u.readLineHeader(u.data.line, u.lines, p)
		if p.version >= 5 {
			p.directories = p.readDescribedList(&lists, u.data.Arena)
			p.files = p.readDescribedList(&lists, u.data.Arena)
		} else {
			p.readOldLists(&lists, u.data.Arena)
		}
		if lists.Failed() {
			return nil, damaged(u.data.line, ".debug_line", u.lines)
		}
		if len(p.files) == 1 && p.version < 5 {
			p.collectDefinedFiles(u.data.Arena)
		}
		return p, nil
	})
}

// readLineHeader fills in all but the lists of directories and files, and returns a cursor at those.
func (u *openUnit) readLineHeader(lines *section.Data, offset uint64, p *lineProgram) cursor.Cursor {
	c, offsetSize := u.data.record(lines, offset)
	version := c.U16()
	p.encoding = encoding{uint8(version), u.addressSize, uint8(offsetSize)}
	if version >= 5 {
		c.Skip(2) // sizes of an address and a segment selector
	}
	length := c.Uint(offsetSize)
	p.code = c
	p.code.Skip(length)
	p.instructionSize, p.operationsPerInstruction = c.U8(), 1
	if version >= 4 {
		p.operationsPerInstruction = max(c.U8(), 1)
	}
	c.Skip(1) // whether rows begin as statements
	p.lineBase, p.lineRange, p.opcodeBase = int8(c.U8()), c.U8(), c.U8()
	p.operandCounts = c.Bytes(uint64(p.opcodeBase) - 1)
	if version < 2 || version > 5 || p.lineRange == 0 || p.code.Failed() {
		c.Fail()
	}
	return c
}
