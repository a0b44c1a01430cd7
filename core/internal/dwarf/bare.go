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

// bareLineTables reports no damage, since a table that no unit claims may be anything.
func (d *Data) bareLineTables() (entries []model.UnitEntry, _ error) {
	if d.actual != nil {
		return nil, nil // HP's tables have no addresses, and are claimed from two sections
	}
	units, _ := d.allUnits()
	tables := d.lineTables()
	// Counting spares nearly every file the opening of all its units.
	if len(tables) <= len(units) {
		return nil, nil
	}
	claimed := make([]uint64, 0, len(units))
	for _, u := range units {
		if o, err := u.open(); err == nil {
			claimed = append(claimed, o.lines)
		}
	}
	slices.Sort(claimed)
	var scratch model.Lines
	for _, offset := range tables {
		if _, ok := slices.BinarySearch(claimed, offset); ok {
			continue
		}
		u := &unit{data: d}
		o, _ := u.opened.Get(func() (*openUnit, error) { return &openUnit{unit: u, lines: offset, actualLines: absent}, nil })
		if ranges, _ := o.lineRanges(&scratch); len(ranges) > 0 {
			entries = append(entries, model.UnitEntry{Unit: bareLines{u}, Ranges: ranges})
		}
	}
	return entries, nil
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
