package dwarf

import (
	"libstuwx/core/internal/model"
)

// HP's Itanium compilers write two line programs. The logical one lists source positions. The
// actual one maps each instruction to a logical row, whose number it keeps in the line register.

const (
	bundleSize = 16
	// firstLogicalRow is the value of the line register that denotes the first logical row.
	firstLogicalRow = 2
)

func (u *openUnit) readTwoLevelLines(logicalProgram *lineProgram, into *model.Lines) error {
	var logical model.Lines
	if err := logicalProgram.run(&logical, nil).failure(u.data.line, ".debug_line", u.lines); err != nil {
		return err
	}
	var actual lineProgram
	firstRow, firstSequence := len(into.Rows), len(into.Sequences)
	rest, err := u.readLineHeader(u.data.actual, u.actualLines, &actual)
	if err != nil {
		return err
	}
	ended := outcome{cut: true}
	if !rest.Failed() {
		ended = actual.run(into, u.data)
	}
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
	return ended.failure(u.data.actual, ".debug_actual", u.actualLines)
}

// slotAddress turns HP's bundle + 4 * slot into bundle + slot, as registers and GNU tools have it.
func slotAddress(address uint64) uint64 {
	return address&^(bundleSize-1) + address%bundleSize/4
}
