package dwarf

import (
	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/section"
)

// withEntries returns the unit that has the entries: the split one, if this is a skeleton and
// that is found.
func (u *unit) withEntries() (*openUnit, error) {
	o, err := u.open()
	if err != nil || o.splitName.class == classOther || o.skeleton != nil || o.data.Companions == nil {
		return o, err
	}
	return o.split.Get(func() (*openUnit, error) {
		found := o
		o.data.Companions.FindSplit(o.string(o.splitName, o.bytes), o.string(o.directory, o.bytes), func(file Container) bool {
			split := o.splitIn(file)
			if split != nil {
				found = split
			}
			return split != nil
		})
		return found, nil
	})
}

// splitIn returns the unit with this skeleton's ID in a .dwo or .dwp file, or nil.
func (u *openUnit) splitIn(file Container) *openUnit {
	s := sections{
		info: file.Section(".debug_info.dwo"), abbrev: file.Section(".debug_abbrev.dwo"),
		str: file.Section(".debug_str.dwo"), strOffsets: file.Section(".debug_str_offsets.dwo"),
		rangeLists: file.Section(".debug_rnglists.dwo"),
		addr:       u.data.addr, ranges: u.data.ranges,
	}
	if index := file.Section(".debug_cu_index"); index != nil {
		if !s.narrow(cursor.At(index.All(), 0, u.data.Big), u.splitID) {
			return nil
		}
		return u.splitAmong(s)
	}
	if split := u.splitAmong(s); split != nil {
		return split
	}
	// GCC gives each type unit a section of its own, under the same name.
	for _, s.info = range file.Sections(".debug_info.dwo") {
		if split := u.splitAmong(s); split != nil {
			return split
		}
	}
	return nil
}

func (u *openUnit) splitAmong(s sections) *openUnit {
	d := newData(u.data.Config, s)
	d.skeleton = u
	units, _ := d.allUnits()
	for _, candidate := range units {
		if split, err := candidate.open(); err == nil && split.splitID == u.splitID && split.kind != unitSplitType {
			return split
		}
	}
	return nil
}

// inherit gives a split unit its bases: addresses are the skeleton's, and its own tables of
// offsets start right after their headers.
func (u *openUnit) inherit(skeleton *openUnit) {
	u.baseAddress, u.addressBase = skeleton.baseAddress, skeleton.addressBase
	if u.version >= 5 {
		lengthField := uint64(2*u.offsetSize - 4)
		u.stringBase, u.rangeListBase = lengthField+4, lengthField+8
	}
}

// narrow cuts a package's sections down to the parts that its index gives one unit.
func (s *sections) narrow(index cursor.Cursor, id uint64) bool {
	const (
		headerSize                   = 16
		info, abbrev, offsets, lists = 1, 3, 6, 8
	)
	standard := index.U16() == 5 // in GNU's version the last column is another section
	index.Seek(4)
	columns, rows, slots := index.Uint(4), index.Uint(4), index.Uint(4)
	if slots*12 > uint64(index.Left()) || columns*4 > uint64(index.Left()) {
		return false
	}
	number := func(offset uint64, size int) uint64 {
		index.Seek(headerSize + offset)
		return index.Uint(size)
	}
	row, mask := uint64(0), slots-1
	for probes, slot := slots, id&mask; row == 0; probes, slot = probes-1, (slot+(id>>32&mask|1))&mask {
		candidate := number(8*slots+4*slot, 4)
		if probes == 0 || candidate == 0 {
			return false
		}
		if number(8*slot, 8) == id {
			row = candidate
		}
	}
	for column := range columns {
		cell := func(row uint64) uint64 { return number(12*slots+4*(row*columns+column), 4) }
		var part **section.Data
		switch kind := cell(0); {
		case kind == info:
			part = &s.info
		case kind == abbrev:
			part = &s.abbrev
		case kind == offsets:
			part = &s.strOffsets
		case kind == lists && standard:
			part = &s.rangeLists
		default:
			continue
		}
		start, size := cell(row), cell(rows+row)
		bytes, _ := cursor.Slice((*part).Prefix(start+size), start, size)
		*part = section.Of(bytes)
	}
	return !index.Failed()
}
