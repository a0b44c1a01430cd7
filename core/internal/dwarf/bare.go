package dwarf

import (
	"slices"

	"libstuwx/core/internal/model"
)

// bareLines is a line table that no unit refers to. LLVM's assembler writes one for .loc lines.
type bareLines struct{ *unit }

// ReadProcedures implements model.Unit. The table's unit may be one that could not be read.
func (b bareLines) ReadProcedures(*model.Scopes) error {
	_, err := b.data.allUnits()
	return err
}

// File implements model.Unit. Before version 5, that unit would have had the directory.
func (b bareLines) File(index uint32) (model.SourceFile, error) {
	file, err := b.unit.File(index)
	if err == nil && file.Path[0] == "" {
		err = b.data.info.Err()
	}
	return file, err
}

// bareLineTables reports no damage, since a table that no unit claims may be anything. It adds the
// table of each of sharers, for the rows that lie in no unit's code.
func (d *Data) bareLineTables(sharers []*openUnit) (entries []model.UnitEntry) {
	if d.actual != nil {
		return nil // HP's tables have no addresses, and are claimed from two sections
	}
	var scratch model.Lines
	add := func(o *openUnit) {
		o.unit, o.actualLines = &unit{data: d}, absent
		_, _ = o.opened.Get(func() (*openUnit, error) { return o, nil })
		if o.ranges, _ = o.lineRanges(&scratch); len(o.ranges) > 0 {
			entries = append(entries, model.UnitEntry{Unit: bareLines{o.unit}, Ranges: o.ranges})
		}
	}
	for _, u := range sharers {
		add(&openUnit{header: u.header, lines: u.lines, directory: u.directory, stringBase: u.stringBase})
	}
	for _, offset := range d.unclaimedTables() {
		add(&openUnit{lines: offset})
	}
	return entries
}

func (d *Data) unclaimedTables() []uint64 {
	units, _ := d.allUnits()
	tables := d.lineTables()
	// Counting spares nearly every file the opening of all its units.
	if len(tables) <= len(units) {
		return nil
	}
	claimed := make(map[uint64]bool, len(units))
	for _, u := range units {
		if o, err := u.open(); err == nil {
			claimed[o.lines] = true
		}
	}
	return slices.DeleteFunc(tables, func(offset uint64) bool { return claimed[offset] })
}

func (d *Data) lineTables() (offsets []uint64) {
	const smallestHeader = 12
	for next := uint64(0); next < d.line.Size(); {
		c, _ := d.record(d.line, next)
		if c.Failed() {
			break
		}
		if c.Left() >= smallestHeader {
			offsets = append(offsets, next)
		}
		next = uint64(len(c.Data))
	}
	return offsets
}
