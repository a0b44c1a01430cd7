package dwarf

import (
	"cmp"

	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/section"
)

// eachRange reports the nonempty ranges of an entry as the file has them. That includes the dead
// ones, but for those that would pass for live.
func (u *openUnit) eachRange(e *entry, report func(start, end uint64)) error {
	if u.data.Contradicted == nil || e.role == roleInline {
		return u.eachStated(e, report)
	}
	return u.eachStated(e, func(start, end uint64) {
		if !u.data.Contradicted(start, end, e.role == roleProcedure) {
			report(start, end)
		}
	})
}

func (u *openUnit) eachStated(e *entry, report func(start, end uint64)) error {
	if e.has(slotRanges) {
		return u.eachListed(e.get(slotRanges), report)
	}
	if !e.has(slotLowPC) || !e.has(slotHighPC) {
		return nil
	}
	high := e.get(slotHighPC)
	start, startErr := u.address(e.get(slotLowPC))
	end, endErr := u.address(high)
	if startErr != nil || endErr != nil {
		return cmp.Or(startErr, endErr)
	}
	if high.class == classConstant {
		end += start
	} else if u.actualLines != absent {
		end = end&^(bundleSize-1) + bundleSize // HP names the last bundle, not the one after
	}
	if start < end {
		report(start, end)
	}
	return nil
}

// live returns a range as it is handed out, unless the linker discarded its code.
func (d *Data) live(start, end uint64) (model.Range, bool) {
	r := d.biased(start, end)
	return r, start < end && r.Start < r.End && d.Live(r.Start-d.Bias, r.End-d.Bias)
}

func (d *Data) biased(start, end uint64) model.Range {
	return model.Range{Start: d.handedOut(start), End: d.handedOut(end)}
}

func (d *Data) handedOut(address uint64) uint64 {
	if d.Thumb {
		address &^= 1
	}
	return address + d.Bias
}

// rangeList is the state of reading one list.
type rangeList struct {
	*openUnit
	base uint64
	// rebased is set once the list has chosen a base of its own.
	rebased bool
	err     error
}

// listEntry is what one entry of a range list turned out to be.
type listEntry int

const (
	listRange listEntry = iota
	listBase
	listEnd
)

func (u *openUnit) eachListed(where value, report func(start, end uint64)) error {
	const longestEntry, longList = 32, 1 << 10
	lists, name, offset := u.listPlace(where)
	switch {
	case where.class != classConstant && where.class != classRangeListIndex:
		return misfit("a range list")
	case u.baseErr != nil:
		return u.baseErr
	case u.data.work.Load() < 0:
		return errTooMuchWork()
	}
	list := rangeList{openUnit: u, base: u.baseAddress}
	c := u.data.at(lists, offset, longestEntry)
	for {
		if c.Left() < longestEntry && !c.Failed() {
			c = u.data.at(lists, uint64(c.Pos), longestEntry)
		}
		var kind listEntry
		var start, end uint64
		if u.version >= 5 {
			kind, start, end = list.nextTagged(&c)
		} else {
			kind, start, end = list.nextPair(&c)
		}
		if kind == listEnd || c.Failed() || list.err != nil {
			break
		}
		if kind == listRange && start < end {
			report(start, end)
		}
	}
	if length := c.Pos - int(offset); length > longList {
		if err := u.data.charge(length); err != nil {
			return err
		}
	}
	if list.err == nil && c.Failed() {
		return damaged(lists, name, offset)
	}
	return list.err
}

func (u *openUnit) listPlace(where value) (lists *section.Data, name string, offset uint64) {
	offset = where.number
	if u.version < 5 {
		if u.skeleton != nil {
			offset += u.skeleton.splitRangeBase
		}
		return u.data.ranges, ".debug_ranges", offset
	}
	if where.class == classRangeListIndex {
		relative, base, ok := u.listedOffset(u.data.rangeLists, u.rangeListBase, listHeaderRest, where.number)
		if offset = base + relative; !ok {
			offset = u.data.rangeLists.Size()
		}
	}
	return u.data.rangeLists, ".debug_rnglists", offset
}

func (e encoding) highestAddress() uint64 { return ^uint64(0) >> (64 - 8*e.addressSize) }

// relative turns offsets into a range. That is empty if the base is a tombstone, since the sum
// would wrap around into live code.
func (l *rangeList) relative(start, end uint64) (listEntry, uint64, uint64) {
	if l.base >= l.highestAddress()-1 {
		return listRange, 0, 0
	}
	return listRange, l.base + start, l.base + end
}

// nextPair reads an entry of the lists before version 5.
func (l *rangeList) nextPair(c *cursor.Cursor) (kind listEntry, start, end uint64) {
	start, end = c.Uint(int(l.addressSize)), c.Uint(int(l.addressSize))
	switch highest := l.highestAddress(); {
	case start == 0 && end == 0:
		return listEnd, 0, 0
	case start != highest:
		return l.relative(start, end)
	case end != highest || l.rebased:
		// In a list of plain addresses, a pair of tombstones only looks like a choice of base.
		l.base, l.rebased = end, true
	}
	return listBase, 0, 0
}

// nextTagged reads an entry of a version 5 list.
func (l *rangeList) nextTagged(c *cursor.Cursor) (kind listEntry, start, end uint64) {
	const endOfList, indexedBase, twoIndexes, indexAndLength, twoOffsets, base, twoAddresses, addressAndLength = 0, 1, 2, 3, 4, 5, 6, 7
	indexed := func() uint64 {
		address, err := l.indexedAddress(c.ULEB())
		l.err = cmp.Or(l.err, err)
		return address
	}
	switch code := c.U8(); code {
	case endOfList:
		return listEnd, 0, 0
	case twoOffsets:
		return l.relative(c.ULEB(), c.ULEB())
	case indexedBase:
		l.base = l.displaced(indexed(), 0)
	case base:
		l.base = l.displaced(c.Uint(int(l.addressSize)), 0)
	case twoIndexes:
		return listRange, indexed(), indexed()
	case twoAddresses:
		return listRange, c.Uint(int(l.addressSize)), c.Uint(int(l.addressSize))
	case indexAndLength:
		start = indexed()
		return listRange, start, start + c.ULEB()
	case addressAndLength:
		start = c.Uint(int(l.addressSize))
		return listRange, start, start + c.ULEB()
	default:
		l.err = unknown("range list entry", uint64(code))
	}
	return listBase, 0, 0
}
