package dwarf

import (
	"sync/atomic"

	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/lazy"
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
	// defined is the files that the program adds to those, which only running it shows.
	defined lazy.Cell[[]fileEntry]

	// reader is the first unit that asked for rows, and rows is for any others.
	reader atomic.Pointer[unit]
	rows   lazy.Cell[*sharedRows]
	// listed is set once a unit has asked for the files.
	listed        atomic.Bool
	selfContained lazy.Cell[bool]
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
	if p := u.program.Load(); p != nil {
		return p, nil
	}
	p, err := u.data.programs.At(u.lines).Get(u.readLineProgram)
	u.program.Store(p)
	return p, err
}

func (u *openUnit) readLineProgram() (*lineProgram, error) {
	p := new(lineProgram)
	lists, err := u.readLineHeader(u.data.line, u.lines, p)
	if err == nil && p.version < 5 {
		p.readOldLists(&lists, u.data.Arena)
	} else if err == nil {
		if p.directories, err = p.readDescribedList(&lists, u.data.Arena); err == nil {
			p.files, err = p.readDescribedList(&lists, u.data.Arena)
		}
	}
	if err == nil && lists.Failed() {
		err = damaged(u.data.line, ".debug_line", u.lines)
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// readLineHeader fills in all but the lists of directories and files, and returns a cursor at those.
func (u *openUnit) readLineHeader(lines *section.Data, offset uint64, p *lineProgram) (cursor.Cursor, error) {
	c, offsetSize := u.data.record(lines, offset)
	version := c.U16()
	if !c.Failed() && (version < 2 || version > 5) {
		return c, unknown("line table version", uint64(version))
	}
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
	if p.lineRange == 0 || p.code.Failed() {
		c.Fail()
	}
	return c, nil
}
