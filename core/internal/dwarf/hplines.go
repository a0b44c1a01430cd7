package dwarf

import (
	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/model"
)

// HP's Itanium compilers write two line programs. The logical one lists source positions. The
// actual one maps each instruction to a logical row, whose number it keeps in the line register.

const (
	bundleSize = 16
	// firstLogicalRow is the value of the line register that denotes the first logical row.
	firstLogicalRow = 2
)

// collectDefinedFiles gives a header without files those that its program defines.
func (p *lineProgram) collectDefinedFiles(a *arena.Arena) {
	files := []fileEntry{{}}
	p.run(&model.Lines{}, nil, &files)
	p.files = arena.Clone(a, files)
}

func (u *openUnit) readTwoLevelLines(logicalProgram *lineProgram, into *model.Lines) error {
	var logical model.Lines
	if !logicalProgram.run(&logical, nil, nil) {
		return damaged(u.data.line, ".debug_line", u.lines)
	}
	var actual lineProgram
	firstRow, firstSequence := len(into.Rows), len(into.Sequences)
	rest := u.readLineHeader(u.data.actual, u.actualLines, &actual)
	whole := !rest.Failed() && actual.run(into, u.data, nil)
	for i := firstRow; i < len(into.Rows); i++ {
		row := model.Row{File: model.NoFile}
		if number := into.Rows[i].Line - firstLogicalRow; number < uint32(len(logical.Rows)) {
			row = logical.Rows[number]
		}
		row.Address = slotAddress(into.Rows[i].Address)
		into.Rows[i] = row
	}
	for i := firstSequence; i < len(into.Sequences); i++ {
		// Code is whole bundles. HP ends a sequence a bundle past its last row, whatever slot that has.
		s := &into.Sequences[i]
		s.End = max(s.End, into.Rows[s.Limit-1].Address+bundleSize) &^ (bundleSize - 1)
		into.Rows[s.First].Address &^= bundleSize - 1
	}
	if !whole {
		return damaged(u.data.actual, ".debug_actual", u.actualLines)
	}
	return nil
}

// slotAddress turns HP's bundle + 4 * slot into bundle + slot, as registers and GNU tools have it.
func slotAddress(address uint64) uint64 {
	return address&^(bundleSize-1) + address%bundleSize/4
}
