package elf

import (
	"cmp"
	"slices"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/model"
)

// region is the part of the address space that a section of a relocatable file is put in.
type region int

const (
	regionCode region = iota
	regionReadOnly
	regionData
	regionBSS
	regionNone
)

func (s *sectionHeader) region() region {
	switch {
	case s.flags&flagAlloc == 0 || s.flags&flagTLS != 0 && s.kind == sectionNoBits:
		return regionNone
	case s.flags&flagExecute != 0:
		return regionCode
	case s.flags&flagWrite == 0:
		return regionReadOnly
	case s.kind != sectionNoBits:
		return regionData
	}
	return regionBSS
}

func (s *sectionHeader) addresses() model.Range {
	return model.Range{Start: s.address, End: max(s.address, s.address+s.size)}
}

// placeSections gives a relocatable file the layout of an eCOFF object: code from 0, then
// read-only data, data and bss.
func (f *File) placeSections() {
	next := uint64(0)
	for r := range regionNone {
		for i := range f.sections {
			if s := &f.sections[i]; s.region() == r {
				if s.alignment > 1 && s.size > 0 {
					next += (s.alignment - next%s.alignment) % s.alignment
				}
				s.address = next
				next += s.size
			}
		}
	}
}

// Layout places the file's contents.
func (f *File) Layout() model.Layout {
	layout := model.Layout{Kind: model.KindZMAGIC, Linkage: f.linkage(), Sections: f.loadedSections()}
	layout.Narrow, layout.Thumb = f.wordSize == 4, f.Thumb()
	if f.Relocatable() {
		layout.Kind = model.KindOMAGIC
		f.layOutSections(&layout)
	} else {
		f.layOutSegments(&layout)
	}
	return layout
}

// loadedSections falls back on the segments of a file that has no section headers.
func (f *File) loadedSections() []model.Section {
	loaded := arena.Make[model.Section](f.arena, len(f.sections)+len(f.segments))[:0]
	for i := range f.sections {
		if s := &f.sections[i]; s.region() != regionNone && s.size > 0 {
			loaded = append(loaded, model.Section{Range: s.addresses(), Name: s.name, Code: s.region() == regionCode})
		}
	}
	if len(loaded) == 0 {
		for _, s := range f.segments {
			if s.kind == segmentLoad {
				loaded = append(loaded, model.Section{Range: s.addresses(), Code: s.flags&segmentExecute != 0})
			}
		}
	}
	slices.SortStableFunc(loaded, func(a, b model.Section) int { return cmp.Compare(a.Start, b.Start) })
	return loaded
}

func (s segment) addresses() model.Range {
	return model.Range{Start: s.address, End: max(s.address, s.address+s.memorySize)}
}

func (f *File) layOutSections(layout *model.Layout) {
	var ends [regionNone]uint64
	layout.Extents = arena.Make[model.Extent](f.arena, len(f.sections))[:0]
	for i := range f.sections {
		s := &f.sections[i]
		if r := s.region(); r != regionNone {
			ends[r] = max(ends[r], s.addresses().End)
			layout.Extents = append(layout.Extents, model.Extent{Address: s.address, FileOffset: s.offset, Bytes: f.stored(s)})
		}
	}
	layout.Text.End = max(ends[regionCode], ends[regionReadOnly])
	layout.Data = model.Range{Start: layout.Text.End, End: max(layout.Text.End, ends[regionData])}
	layout.BSS = model.Range{Start: layout.Data.End, End: max(layout.Data.End, ends[regionBSS])}
}

func (f *File) layOutSegments(layout *model.Layout) {
	const partsGained = 2 // by dividing one segment
	loads := arena.Make[segment](f.arena, len(f.segments)+partsGained)[:0]
	layout.Extents = arena.Make[model.Extent](f.arena, len(f.segments))[:0]
	for _, s := range f.segments {
		if s.kind == segmentLoad {
			loads = append(loads, s)
			layout.Extents = append(layout.Extents, model.Extent{Address: s.address, FileOffset: s.offset, Bytes: f.segmentBytes(&s)})
		}
	}
	if len(loads) == 0 {
		return
	}
	start := loads[0].address
	if code := slices.IndexFunc(loads, segment.executable); code >= 0 && loads[code].writable() {
		if parts := f.divide(loads[code]); slices.ContainsFunc(parts, segment.executable) {
			loads = slices.Replace(loads, code, code+1, parts...)
		}
	}
	// The text reaches at least to the first code, even if that or something before it is writable.
	last := max(slices.IndexFunc(loads, segment.executable), 0)
	for last+1 < len(loads) && !loads[last+1].writable() {
		last++
	}
	layout.Text = model.Range{Start: start, End: max(start, loads[last].addresses().End)}
	layout.Data = model.Range{Start: layout.Text.End, End: layout.Text.End}
	layout.BSS = layout.Data
	// Firmware may have its data below its code.
	storesData := func(s segment) bool { return s.writable() && s.fileSize > 0 }
	data := loads[last+1:]
	if !slices.ContainsFunc(data, storesData) {
		data = slices.Delete(loads, last, last+1)
	}
	first := true
	for _, s := range data {
		if !s.writable() {
			continue
		}
		if first {
			layout.Data.Start, first = s.address, false
		}
		layout.Data.End = max(layout.Data.Start, s.address+s.fileSize)
		layout.BSS = model.Range{Start: layout.Data.End, End: max(layout.Data.End, s.addresses().End)}
	}
}

func (s segment) executable() bool { return s.flags&segmentExecute != 0 }
func (s segment) writable() bool   { return s.flags&segmentWrite != 0 }

// divide cuts a segment that is both writable and executable into those that its sections would
// have had: any data before the first code, that code with what is read-only, and the rest.
func (f *File) divide(whole segment) (parts []segment) {
	all, storedEnd := whole.addresses(), whole.address+min(whole.fileSize, whole.memorySize)
	add := func(start, end uint64, flags uint32) {
		if start < end {
			parts = append(parts, segment{flags: flags, address: start, memorySize: end - start, fileSize: min(max(storedEnd, start), end) - start})
		}
	}
	// span returns the extent of the sections of some regions that start in a range.
	span := func(within model.Range, lowest, highest region) model.Range {
		found := model.Range{Start: within.End, End: within.Start}
		for i := range f.sections {
			if s := &f.sections[i]; lowest <= s.region() && s.region() <= highest && s.size > 0 && within.Contains(s.address) {
				found.Start, found.End = min(found.Start, s.address), max(found.End, min(s.addresses().End, within.End))
			}
		}
		return found
	}
	code := span(all, regionCode, regionCode)
	if code.Start >= code.End { // Without section headers, only the zero-filled end is known to be no code.
		add(all.Start, storedEnd, segmentExecute)
		add(storedEnd, all.End, segmentWrite)
		return parts
	}
	before := span(model.Range{Start: all.Start, End: code.Start}, regionData, regionBSS)
	after := span(model.Range{Start: code.Start, End: all.End}, regionData, regionBSS)
	add(before.Start, before.End, segmentWrite)
	add(code.Start, span(model.Range{Start: code.Start, End: after.Start}, regionCode, regionReadOnly).End, segmentExecute)
	add(after.Start, all.End, segmentWrite)
	return parts
}

// linkage tells a PIE from a library by its flag. Older linkers set none; there a PIE is known by
// having an interpreter, as glibc's library does too, but no soname.
func (f *File) linkage() model.Linkage {
	if f.Relocatable() || f.segmentOfKind(segmentDynamic) == nil {
		return model.LinkageStatic
	}
	dynamic := f.dynamicTable()
	flags, _ := dynamic.find(tagFlags1)
	_, named := dynamic.find(tagSoname)
	if f.kind == typeExecutable || flags&flag1PIE != 0 || !named && f.segmentOfKind(segmentInterpreter) != nil {
		return model.LinkageCallShared
	}
	return model.LinkageShared
}

// Loaded returns the file's bytes from an address to the end of its segment.
func (f *File) Loaded(address uint64) []byte {
	for i := range f.segments {
		if s := &f.segments[i]; s.kind == segmentLoad {
			if data := f.segmentBytes(s); address-s.address < uint64(len(data)) {
				return data[address-s.address:]
			}
		}
	}
	return nil
}

// SectionRange returns the addresses of the first section of that name.
func (f *File) SectionRange(name string) (model.Range, bool) {
	if s := f.sectionNumbered(f.sectionNamed(name)); s != nil && s.region() != regionNone {
		return s.addresses(), true
	}
	return model.Range{}, false
}

// BiasFrom returns what to add to the addresses in a debug file, which are the old ones if f has
// been prelinked since the two were split.
func (f *File) BiasFrom(debug *File) uint64 {
	ours, weHave := f.SectionRange(".text")
	theirs, theyHave := debug.SectionRange(".text")
	if weHave && theyHave {
		return ours.Start - theirs.Start
	}
	if ours, theirs := f.segmentOfKind(segmentLoad), debug.segmentOfKind(segmentLoad); ours != nil && theirs != nil {
		return ours.address - theirs.address
	}
	return 0
}
