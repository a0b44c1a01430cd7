package dwarf

import (
	"cmp"

	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/section"
)

// withEntries returns the unit that has the entries: the split one, if this is a skeleton and
// that is found.
func (u *unit) withEntries() (*openUnit, error) {
	o, err := u.open()
	if err != nil || o.splitName.class == classAbsent || o.skeleton != nil || o.data.Companions == nil {
		return o, err
	}
	return o.split.Get(o.findSplit)
}

// splitName is what a skeleton calls its .dwo file. After link-time optimization many name the same.
type splitName struct{ name, directory string }

// splitFile is a .dwo file or a package, whose units are found by ID.
type splitFile struct {
	sections
	index  *section.Data // of a package
	places map[uint64]splitPlace
	// err may be why a unit is not among places.
	err error
}

type splitPlace struct {
	info   *section.Data
	offset uint64
}

// findSplit returns the skeleton itself if no file has its unit. That is an error only if a file
// was there that could not be read.
func (u *openUnit) findSplit() (found *openUnit, err error) {
	name, nameErr := u.string(u.splitName, u.bytes)
	directory, directoryErr := u.string(u.directory, u.bytes)
	err = cmp.Or(nameErr, directoryErr)
	try := func(file *splitFile) bool {
		var unitErr error
		found, unitErr = u.splitIn(file)
		err = cmp.Or(err, unitErr)
		return found != nil
	}
	search := func() (accepted *splitFile, _ error) {
		u.data.Companions.FindSplit(name, directory, func(container Container) bool {
			if file := u.data.readSplitFile(container); try(file) {
				accepted = file
			}
			return found != nil
		})
		return accepted, nil
	}
	searched := false
	last, _ := u.data.splitFiles.At(splitName{name, directory}).Get(func() (*splitFile, error) {
		searched = true
		return search()
	})
	if !searched && (last == nil || !try(last)) {
		_, _ = search()
	}
	if found == nil {
		return u, err
	}
	return found, nil
}

func (d *Data) readSplitFile(file Container) *splitFile {
	f := &splitFile{index: file.Section(".debug_cu_index"), sections: sections{
		abbrev: file.Section(".debug_abbrev.dwo"), rangeLists: file.Section(".debug_rnglists.dwo"),
		str: file.Section(".debug_str.dwo"), strOffsets: file.Section(".debug_str_offsets.dwo"),
		addr: d.addr, ranges: d.ranges,
	}}
	if f.index != nil {
		f.info = file.Section(".debug_info.dwo")
		return f
	}
	// GCC gives each type unit a section of its own, under the same name.
	f.places = map[uint64]splitPlace{}
	scan := newData(d.Config, f.sections)
	for _, scan.info = range file.Sections(".debug_info.dwo") {
		f.err = cmp.Or(f.err, scan.info.Err(), scan.listSplitUnits(f.places))
	}
	return f
}

// listSplitUnits notes where the units with code are. It opens only those of version 4, whose ID is
// an attribute.
func (d *Data) listSplitUnits(places map[uint64]splitPlace) (firstErr error) {
	for offset := uint64(0); offset < d.info.Size(); {
		h, err := d.headerAt(offset)
		if err != nil {
			return err
		}
		if h.kind == unitCompile {
			o, err := (&unit{data: d, offset: offset}).open()
			if firstErr = cmp.Or(firstErr, err); err == nil {
				h.kind, h.splitID = unitSplit, o.splitID
			}
		}
		if _, known := places[h.splitID]; h.kind == unitSplit && !known {
			places[h.splitID] = splitPlace{d.info, offset}
		}
		offset = uint64(len(h.bytes))
	}
	return firstErr
}

// splitIn returns the unit with this skeleton's ID, or nil.
func (u *openUnit) splitIn(file *splitFile) (*openUnit, error) {
	s := file.sections
	place, found := file.places[u.splitID]
	if file.index != nil {
		found = s.narrow(cursor.At(file.index.All(), 0, u.data.Big), u.splitID)
		place.info = s.info
	}
	if !found {
		return nil, cmp.Or(file.err, file.index.Err())
	}
	// Older GCC leaves the range lists with the skeleton in version 5 too.
	if s.info = place.info; s.rangeLists.Size() == 0 && s.rangeLists.Err() == nil {
		s.rangeLists = u.data.rangeLists
	}
	d := newData(u.data.Config, s)
	d.skeleton = u
	split, err := (&unit{data: d, offset: place.offset, skeleton: u}).open()
	if err != nil || split.splitID != u.splitID {
		return nil, err
	}
	return split, nil
}

// inherit gives a split unit its bases. Those of its own tables stay 0, since each is the first
// in its section.
func (u *openUnit) inherit(skeleton *openUnit) {
	u.baseAddress, u.baseErr, u.addressBase = skeleton.baseAddress, skeleton.baseErr, skeleton.addressBase
	if u.data.rangeLists == skeleton.data.rangeLists {
		u.rangeListBase = skeleton.rangeListBase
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
	allLists := s.rangeLists
	s.rangeLists = nil // unless there is a column for them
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
			s.rangeLists, part = allLists, &s.rangeLists
		default:
			continue
		}
		start, size := cell(row), cell(rows+row)
		if bytes, ok := cursor.Slice((*part).Prefix(start+size), start, size); ok {
			*part = section.Of(bytes)
		} else {
			*part = section.Failed(damaged(*part, "a part of a DWARF package", start))
		}
	}
	return !index.Failed()
}
