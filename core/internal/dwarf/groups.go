package dwarf

import (
	"cmp"
	"slices"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/model"
)

// UnitGroups returns first the units that .debug_aranges lists, which are found without touching
// any of them, then the rest, and last the line tables that belong to no unit.
func (d *Data) UnitGroups() []model.UnitGroup {
	var listed []uint64
	return []model.UnitGroup{
		func() (entries []model.UnitEntry, _ error) {
			entries, listed = d.listedUnits()
			return entries, nil
		},
		func() ([]model.UnitEntry, error) { return d.unlistedUnits(listed) },
		d.bareLineTables,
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
		entries = append(entries, model.UnitEntry{Unit: &unit{data: d, offset: offset}, Ranges: ranges[first:]})
		offsets = append(offsets, offset)
	}
	return entries, offsets
}

func (d *Data) unlistedUnits(listed []uint64) (entries []model.UnitEntry, firstErr error) {
	slices.Sort(listed)
	units, firstErr := d.allUnits()
	var scratch model.Lines
	for _, u := range units {
		if _, ok := slices.BinarySearch(listed, u.offset); ok {
			continue
		}
		ranges, err := u.codeRanges(&scratch)
		firstErr = cmp.Or(firstErr, err)
		if len(ranges) > 0 || err == nil && u.isCompilation() {
			entries = append(entries, model.UnitEntry{Unit: u, Ranges: ranges})
		}
	}
	return entries, firstErr
}

// codeRanges returns the ranges that a unit states, or else those of its line table.
func (u *unit) codeRanges(scratch *model.Lines) (ranges []model.Range, err error) {
	if h, err := u.readHeader(); err != nil || h.kind != unitCompile && h.kind != unitSkeleton {
		return nil, err
	}
	o, err := u.open()
	if err != nil {
		return nil, err
	}
	var root entry
	if err := o.entryAt(o.rootOffset, &root); err != nil {
		return nil, err
	}
	if root.has(slotRanges) || root.has(slotHighPC) {
		err = o.eachRange(&root, func(start, end uint64) {
			if r, ok := u.data.live(start, end); ok {
				ranges = append(ranges, r)
			}
		})
		return ranges, err
	}
	if o.lines == absent || !u.isCompilation() {
		return nil, nil
	}
	return o.lineRanges(scratch)
}

// isCompilation is false for a unit that has not been opened, and for a partial one, which has
// neither name nor code and borrows the line table of a unit that has.
func (u *unit) isCompilation() bool {
	opened := u.opened.Peek()
	if opened == nil || u.opened.Err() != nil {
		return false
	}
	o := *opened
	return o.name != value{} || o.language != 0 || o.splitName != value{}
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
	err = u.ReadLines(scratch)
	for _, s := range scratch.Sequences {
		ranges = append(ranges, model.Range{Start: scratch.Rows[s.First].Address, End: s.End})
	}
	return ranges, err
}
