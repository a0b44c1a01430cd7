package ecoff

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

const sectionHeaderSize = 64

// Kinds of section. They are whole values of s_flags, not bits.
const (
	sectionText       = 0x20
	sectionInit       = 0x80000000
	sectionFini       = 0x01000000
	sectionBSS        = 0x80
	sectionSmallBSS   = 0x400
	sectionTLSData    = 0x02500000
	sectionTLSBSS     = 0x02600000
	sectionDynamic    = 0x2000
	sectionDynSymbols = 0x4000
	sectionDynStrings = 0x10000
	sectionLibraries  = 0x40000
	sectionCodeRanges = 0x02800000
	sectionComment    = 0x02100000
	sectionOldComment = 0x02000000

	relocationsOverflowed = 0x20000000
)

type section struct {
	model.Section
	kind   uint32
	stored place // empty if the file holds none of it
}

func readSections(data []byte) ([]section, error) {
	if len(data) < fileHeaderSize {
		return nil, damaged("file header is cut short")
	}
	count := int(u16(data, 2))
	table, ok := cursor.Slice(data, fileHeaderSize+uint64(u16(data, 20)), uint64(count*sectionHeaderSize))
	if !ok {
		return nil, damaged("section headers are cut short")
	}
	sections := make([]section, count)
	for i := range sections {
		header, s := table[i*sectionHeaderSize:], &sections[i]
		s.Name, _, _ = strings.Cut(string(header[:8]), "\x00")
		s.Range = sized(u64(header, 16), u64(header, 24))
		if s.kind = u32(header, 60) &^ relocationsOverflowed; s.kind == sectionOldComment {
			s.kind = sectionComment
		}
		s.Code = s.kind == sectionText || s.kind == sectionInit || s.kind == sectionFini
		zeroFilled := s.kind == sectionBSS || s.kind == sectionSmallBSS || s.kind == sectionTLSBSS
		if offset := u64(header, 32); offset != 0 && s.Size() != 0 && !zeroFilled {
			s.stored = place{offset, s.Size()}
		}
	}
	return sections, nil
}

// sized returns size addresses from start, or as many as there are.
func sized(start, size uint64) model.Range {
	return model.Range{Start: start, End: start + min(size, ^start)}
}

func findSection(sections []section, kind uint32) *section {
	if i := slices.IndexFunc(sections, func(s section) bool { return s.kind == kind }); i >= 0 {
		return &sections[i]
	}
	return nil
}

// sectionAround returns the section that holds an address, or nil.
func sectionAround(layout *model.Layout, address uint64) *model.Section {
	if i := firstSectionAbove(layout, address); i > 0 && layout.Sections[i-1].Contains(address) {
		return &layout.Sections[i-1]
	}
	return nil
}

func firstSectionAbove(layout *model.Layout, address uint64) int {
	return sort.Search(len(layout.Sections), func(i int) bool { return layout.Sections[i].Start > address })
}

func (s *section) hasAddresses() bool {
	return s.Size() != 0 && s.kind != sectionComment && s.kind != sectionTLSData && s.kind != sectionTLSBSS
}

// placeContents fills in the layout.
func (f *File) placeContents(aout []byte) error {
	const (
		omagic, nmagic, zmagic          = 0x107, 0x108, 0x10b
		shareMask, sharable, callShared = 0x3000, 0x2000, 0x3000
	)
	l := &f.layout
	switch magic := u16(aout, 0); magic {
	case omagic:
		l.Kind = model.KindOMAGIC
	case nmagic:
		l.Kind = model.KindNMAGIC
	case zmagic:
		l.Kind = model.KindZMAGIC
	default:
		return status.Errorf(status.File, "eCOFF a.out header has the unknown magic %#x", magic)
	}
	switch u16(f.data, 22) & shareMask {
	case sharable:
		l.Linkage = model.LinkageShared
	case callShared:
		l.Linkage = model.LinkageCallShared
	}
	l.Text = sized(u64(aout, 40), u64(aout, 8))
	l.Data = sized(u64(aout, 48), u64(aout, 16))
	l.BSS = sized(u64(aout, 56), u64(aout, 24))

	for _, s := range f.sections {
		if !s.hasAddresses() {
			continue
		}
		l.Sections = append(l.Sections, s.Section)
		if contents, _ := s.stored.in(f.data); len(contents) > 0 {
			l.Extents = append(l.Extents, model.Extent{Address: s.Start, FileOffset: s.stored.offset, Bytes: contents})
		}
	}
	f.joinExtents(l.Text)
	f.joinExtents(l.Data)
	slices.SortStableFunc(l.Sections, func(a, b model.Section) int { return cmp.Compare(a.Start, b.Start) })
	slices.SortStableFunc(l.Extents, func(a, b model.Extent) int { return cmp.Compare(a.Address, b.Address) })
	return nil
}

// joinExtents replaces the extents of a segment's sections by one for all of it, headers and
// padding included, if the file holds the segment in one piece.
func (f *File) joinExtents(segment model.Range) {
	inside := func(e model.Extent) bool { return segment.Contains(e.Address) }
	extents := f.layout.Extents
	first := slices.IndexFunc(extents, inside)
	if first < 0 {
		return
	}
	shift := extents[first].FileOffset - extents[first].Address
	contents, ok := cursor.Slice(f.data, segment.Start+shift, segment.Size())
	apart := func(e model.Extent) bool {
		return inside(e) && (e.FileOffset-e.Address != shift || uint64(len(e.Bytes)) > segment.End-e.Address)
	}
	if ok && !slices.ContainsFunc(extents, apart) {
		whole := model.Extent{Address: segment.Start, FileOffset: segment.Start + shift, Bytes: contents}
		f.layout.Extents = append(slices.DeleteFunc(extents, inside), whole)
	}
}
