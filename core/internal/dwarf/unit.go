package dwarf

import (
	"sort"
	"sync/atomic"

	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// unit is a unit of which only the place is known until it is opened. It implements model.Unit.
type unit struct {
	data   *Data
	offset uint64
	// skeleton is the unit in the main file that stands for this split one.
	skeleton *openUnit
	// ranges is the code that the unit was listed with.
	ranges []model.Range
	opened lazy.Cell[*openUnit]
}

// openUnit is a unit whose header and root entry have been read.
type openUnit struct {
	*unit
	header
	abbrevs *abbrevTable

	name, directory, splitName value
	language                   uint16
	lines, actualLines         uint64 // offsets of line programs, or absent
	// baseAddress is what range lists are relative to.
	baseAddress                            uint64
	baseErr                                error
	stringBase, addressBase, rangeListBase uint64
	// splitRangeBase is what a version 4 split unit's range offsets are relative to.
	splitRangeBase uint64

	program atomic.Pointer[lineProgram]
	split   lazy.Cell[*openUnit]
}

const absent = ^uint64(0)

type header struct {
	encoding
	// bytes is the section up to the unit's end.
	bytes        []byte
	kind         uint8
	abbrevOffset uint64
	splitID      uint64
	rootOffset   uint64
}

// The DW_UT codes.
const (
	unitCompile   = 1
	unitType      = 2
	unitSkeleton  = 4
	unitSplit     = 5
	unitSplitType = 6
)

func (u *unit) damaged(offset uint64) error { return damaged(u.data.info, ".debug_info", offset) }

func (d *Data) headerAt(offset uint64) (header, error) {
	c, offsetSize := d.record(d.info, offset)
	version := c.U16()
	h := header{bytes: c.Data, kind: unitCompile, encoding: encoding{version: uint8(version), offsetSize: uint8(offsetSize)}}
	if version >= 5 {
		h.kind, h.addressSize, h.abbrevOffset = c.U8(), c.U8(), c.Uint(offsetSize)
		switch h.kind {
		case unitSkeleton, unitSplit:
			h.splitID = c.U64()
		case unitType, unitSplitType:
			c.Skip(8 + uint64(offsetSize))
		}
	} else {
		h.abbrevOffset, h.addressSize = c.Uint(offsetSize), c.U8()
	}
	h.rootOffset = uint64(c.Pos)
	if !c.Failed() && (version < 2 || version > 5) {
		return h, status.Errorf(status.ObjectInvalid, "the unit at offset %#x has unknown DWARF version %d", offset, version)
	}
	if c.Failed() || h.addressSize != 2 && h.addressSize != 4 && h.addressSize != 8 {
		return h, damaged(d.info, ".debug_info", offset)
	}
	return h, nil
}

func (u *unit) open() (*openUnit, error) {
	return u.opened.Get(func() (*openUnit, error) {
		u.data.expandBeside(u.offset)
		h, err := u.data.headerAt(u.offset)
		if err != nil {
			return nil, err
		}
		o := &openUnit{unit: u, header: h}
		if o.abbrevs, err = u.data.abbrevTable(h.abbrevOffset, h.encoding); err != nil {
			return nil, err
		}
		var root entry
		if err := o.entryAt(h.rootOffset, &root); err != nil {
			return nil, err
		}
		o.takeRoot(&root)
		return o, nil
	})
}

func (u *openUnit) takeRoot(root *entry) {
	u.name, u.directory, u.splitName = root.get(slotName), root.get(slotDirectory), root.get(slotSplitName)
	u.language = uint16(root.number(slotLanguage))
	u.lines, u.actualLines = absent, absent
	if root.has(slotLines) {
		u.lines = root.number(slotLines)
	}
	if root.has(slotActualLines) && u.data.actual != nil {
		u.actualLines = root.number(slotActualLines)
	}
	if root.has(slotSplitID) {
		u.splitID = root.number(slotSplitID)
	}
	if u.skeleton != nil {
		u.inherit(u.skeleton)
		return
	}
	u.stringBase, u.addressBase = root.number(slotStringBase), root.number(slotAddressBase)
	u.rangeListBase, u.splitRangeBase = root.number(slotRangeListBase), root.number(slotGNURangeBase)
	u.baseAddress, u.baseErr = u.address(root.get(slotLowPC))
}

// unitsThrough returns the units in section order, up to at least the one that holds offset.
func (d *Data) unitsThrough(offset uint64) (units []*unit, end uint64) {
	d.walkMu.Lock()
	defer d.walkMu.Unlock()
	for d.walkEnd <= offset && d.walkEnd < d.info.Size() {
		c, _ := d.record(d.info, d.walkEnd)
		if c.Failed() {
			break
		}
		// Some linkers pad between units with zeros, which read as empty ones.
		if c.Left() > 0 {
			d.walked = append(d.walked, &unit{data: d, offset: d.walkEnd, skeleton: d.skeleton})
		}
		d.walkEnd = uint64(len(c.Data))
	}
	return d.walked, d.walkEnd
}

// allUnits returns the units before any damage, and that.
func (d *Data) allUnits() ([]*unit, error) {
	units, end := d.unitsThrough(absent)
	if end < d.info.Size() || d.info.Err() != nil {
		return units, damaged(d.info, ".debug_info", end)
	}
	return units, nil
}

func (d *Data) unitHolding(offset uint64) (*openUnit, error) {
	units, end := d.unitsThrough(offset)
	after := sort.Search(len(units), func(i int) bool { return units[i].offset > offset })
	if after == 0 || offset >= end {
		return nil, damaged(d.info, ".debug_info", offset)
	}
	return units[after-1].open()
}

// follow returns the unit and offset that a reference leads to. The unit is nil, with no error,
// if that is in a file that was not found.
func (u *openUnit) follow(reference value) (target *openUnit, offset uint64, err error) {
	offset = reference.number
	switch reference.class {
	case classUnitReference:
		return u, u.offset + offset, nil
	case classSectionReference:
		if offset >= u.offset && offset < uint64(len(u.bytes)) {
			return u, offset, nil
		}
		target, err = u.data.unitHolding(offset)
	case classAlternateReference:
		if alternate := u.data.alternate(); alternate != nil {
			target, err = alternate.unitHolding(offset)
		}
	case classAbsent:
	default:
		err = misfit("a reference")
	}
	return target, offset, err
}
