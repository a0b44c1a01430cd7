package dwarf

import (
	"cmp"
	"slices"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/idle"
	"libstuwx/core/internal/model"
)

// UnitGroups returns first the units that .debug_aranges lists, which are found without touching
// any of them, then the rest, and last the line tables that belong to no one unit.
func (d *Data) UnitGroups() []model.UnitGroup {
	var listed []uint64
	var sharers []*openUnit
	return []model.UnitGroup{
		func() (entries []model.UnitEntry, _ error) {
			entries, listed = d.listedUnits()
			return entries, d.aranges.Err()
		},
		func() (entries []model.UnitEntry, err error) {
			entries, sharers, err = d.unlistedUnits(listed)
			return entries, err
		},
		func() ([]model.UnitEntry, error) { return d.bareLineTables(sharers), nil },
	}
}

// listedUnits also returns the units' offsets. Damage here is no error, because a unit that is
// not listed is found anyway.
func (d *Data) listedUnits() (entries []model.UnitEntry, offsets []uint64) {
	const smallestPair, smallestSet = 8, 24
	size := len(d.aranges.All())
	ranges := arena.Make[model.Range](d.Arena, size/smallestPair)[:0]
	for next := uint64(0); next+smallestSet <= uint64(size); {
		c, offsetSize := d.record(d.aranges, next)
		if c.Failed() {
			break
		}
		start := next
		next = uint64(len(c.Data))
		version, offset, addressSize, segmentSize := c.U16(), c.Uint(offsetSize), int(c.U8()), c.U8()
		if version != 2 || addressSize != 4 && addressSize != 8 || segmentSize != 0 || offset >= d.info.Size() {
			continue
		}
		c.Skip((start - uint64(c.Pos)) & uint64(2*addressSize-1))
		first := len(ranges)
		// A pair of zeros need not be the end: it is also what a discarded empty section leaves.
		for c.Left() >= 2*addressSize {
			address := c.Uint(addressSize)
			end := address + c.Uint(addressSize)
			if r, ok := d.live(address, end); ok && (d.Contradicted == nil || !d.Contradicted(address, end, false)) {
				ranges = append(ranges, r)
			}
		}
		if len(ranges) == first {
			continue
		}
		if last := len(entries) - 1; last >= 0 && offsets[last] == offset {
			entries[last].Ranges = ranges[first-len(entries[last].Ranges):]
			continue
		}
		entries, offsets = append(entries, model.UnitEntry{Ranges: ranges[first:]}), append(offsets, offset)
	}
	units := make([]unit, len(entries))
	for i := range units {
		units[i].data, units[i].offset, units[i].ranges, entries[i].Unit = d, offsets[i], entries[i].Ranges, &units[i]
	}
	return entries, offsets
}

// unlistedUnits also returns the units that stand for line tables which no one unit can claim.
func (d *Data) unlistedUnits(listed []uint64) (entries []model.UnitEntry, sharers []*openUnit, firstErr error) {
	slices.Sort(listed)
	all, firstErr := d.allUnits()
	units := make([]*openUnit, 0, max(len(all)-len(listed), 0))
	users := map[uint64]int{} // of each line table
	for _, u := range all {
		if _, ok := slices.BinarySearch(listed, u.offset); ok {
			continue
		}
		o, err := u.openIfCompiled()
		if firstErr = cmp.Or(firstErr, err); o != nil {
			if units = append(units, o); o.isCompilation() {
				users[o.lines]++
			}
		}
	}
	var scratch model.Lines
	entries = make([]model.UnitEntry, 0, len(units))
	taken := map[uint64]bool{}
	for _, u := range units {
		stated, err := u.takeStatedRanges()
		switch {
		case stated || err != nil || u.lines == absent || !u.isCompilation():
		case users[u.lines] == 1:
			u.ranges, err = u.lineRanges(&scratch)
		default: // the table has the rows of other units too
			if u.ranges, err = u.procedureRanges(); !taken[u.lines] {
				sharers, taken[u.lines] = append(sharers, u), true
			}
		}
		if firstErr = cmp.Or(firstErr, err); len(u.ranges) > 0 || err == nil && u.isCompilation() {
			entries = append(entries, model.UnitEntry{Unit: u.unit, Ranges: u.ranges})
		}
	}
	return entries, sharers, firstErr
}

// openIfCompiled returns nil for a kind of unit that has no code.
func (u *unit) openIfCompiled() (*openUnit, error) {
	if h, err := u.data.headerAt(u.offset); err != nil || h.kind != unitCompile && h.kind != unitSkeleton {
		return nil, err
	}
	return u.open()
}

// takeStatedRanges reports whether the unit's root says where its code is.
func (u *openUnit) takeStatedRanges() (stated bool, err error) {
	var root entry
	if err := u.entryAt(u.rootOffset, &root); err != nil {
		return false, err
	}
	err = u.eachRange(&root, func(start, end uint64) {
		if r, ok := u.data.live(start, end); ok {
			u.ranges = idle.Append(u.ranges, r)
		}
	})
	return root.has(slotRanges) || root.has(slotHighPC), err
}

func (u *openUnit) procedureRanges() (ranges []model.Range, err error) {
	var procedures model.Scopes
	err = u.ReadProcedures(&procedures)
	for _, r := range procedures.Ranges {
		ranges = append(ranges, r.Range)
	}
	return ranges, err
}

// isCompilation is false for a partial unit, which has neither name nor code and borrows the line
// table of a unit that has.
func (u *openUnit) isCompilation() bool {
	return u.name != value{} || u.language != 0 || u.splitName != value{}
}

func (u *openUnit) lineRanges(scratch *model.Lines) (ranges []model.Range, err error) {
	program, err := u.lineProgram()
	if err == nil {
		err = u.data.charge(program.code.Left())
	}
	if err != nil {
		return nil, err
	}
	scratch.Rows, scratch.Sequences = scratch.Rows[:0], scratch.Sequences[:0]
	err = u.readRows(program, scratch)
	for _, s := range scratch.Sequences {
		ranges = append(ranges, model.Range{Start: scratch.Rows[s.First].Address, End: s.End})
	}
	return ranges, err
}
