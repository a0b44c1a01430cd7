// Package ecoff reads Alpha eCOFF objects in place, and the same symbolic tables where an ELF
// file carries them in .mdebug. Everything in the format is little-endian.
package ecoff

import (
	"encoding/binary"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

const (
	magicAlpha      = 0x183
	magicAlphaBSD   = 0x185
	magicCompressed = 0x188

	fileHeaderSize = 24
	aoutHeaderSize = 80

	newestMajorVersion = 3
)

func u16(record []byte, at int) uint16 { return binary.LittleEndian.Uint16(record[at:]) }
func u32(record []byte, at int) uint32 { return binary.LittleEndian.Uint32(record[at:]) }
func u64(record []byte, at int) uint64 { return binary.LittleEndian.Uint64(record[at:]) }
func i32(record []byte, at int) int    { return int(int32(u32(record, at))) }

func damaged(format string, args ...any) error {
	return status.Errorf(status.ObjectInvalid, "eCOFF "+format, args...)
}

// File is an opened eCOFF object.
type File struct {
	data     []byte // expanded, if it was compressed
	sections []section
	layout   model.Layout
	tables   *Tables // nil if stripped
}

// Is reports whether data starts like an eCOFF object, compressed or not.
func Is(data []byte) bool {
	return IsCompressed(data) || len(data) >= 2 && (u16(data, 0) == magicAlpha || u16(data, 0) == magicAlphaBSD)
}

// Open reads the headers of data, for which Is must hold. Force skips the version tests.
func Open(data []byte, a *arena.Arena, force bool) (*File, error) {
	data, err := Expand(data, a)
	if err != nil {
		return nil, err
	}
	aout, symbolic, err := headers(data)
	switch {
	case err != nil:
		return nil, err
	case !force && stamp(aout)>>8 > newestMajorVersion:
		return nil, status.MajObjVer
	case !force && stamp(symbolic)>>8 > newestMajorVersion:
		return nil, status.MajSymVer
	}
	f := &File{data: data}
	if f.sections, err = readSections(data); err != nil {
		return nil, err
	}
	if err = f.placeContents(aout); err != nil {
		return nil, err
	}
	if f.cutShort(symbolic) {
		return nil, damaged("object is cut short at %d bytes", len(data))
	}
	if symbolic != nil {
		f.tables = newTables(data, symbolic, &f.layout, a)
	}
	return f, nil
}

// Versions returns the stamps of an expanded object and of its symbolic tables, 0 if it has none.
// It touches only the headers that hold them.
func Versions(data []byte) (object, symbols uint16, err error) {
	aout, symbolic, err := headers(data)
	return stamp(aout), stamp(symbolic), err
}

func stamp(header []byte) uint16 {
	if header == nil {
		return 0
	}
	return u16(header, 2)
}

func headers(data []byte) (aout, symbolic []byte, err error) {
	aout, ok := cursor.Slice(data, fileHeaderSize, aoutHeaderSize)
	if !ok || u16(data, 20) < aoutHeaderSize {
		return nil, nil, damaged("a.out header is cut short")
	}
	if offset := u64(data, 8); offset != 0 {
		if symbolic, err = symbolicHeader(data, offset); err != nil {
			return nil, nil, err
		}
	}
	return aout, symbolic, nil
}

// cutShort tells a file that has lost its end from one with a single bad table, which fails alone.
func (f *File) cutShort(symbolic []byte) bool {
	const maxPadding = 16
	var last place
	outside := 0
	note := func(p place) {
		if p.size == 0 {
			return
		}
		if !p.within(f.data) {
			outside++
		}
		if p.offset >= last.offset && p.offset < uint64(len(f.data))+maxPadding {
			last = p
		}
	}
	for _, s := range f.sections {
		note(s.stored)
	}
	if symbolic != nil {
		for kind, p := range tablePlaces(symbolic) {
			if kind != lineTable || p.within(f.data) { // Old linkers overstate the lines.
				note(p)
			}
		}
	}
	return outside > 1 || !last.within(f.data)
}

// place is a stretch of a file, as some header claims it.
type place struct{ offset, size uint64 }

func (p place) in(data []byte) ([]byte, bool) { return cursor.Slice(data, p.offset, p.size) }

func (p place) within(data []byte) bool {
	_, ok := p.in(data)
	return ok
}

// Layout implements model.Reader.
func (f *File) Layout() *model.Layout { return &f.layout }

// Stripped implements model.Reader.
func (f *File) Stripped() bool { return f.tables == nil }

// Symbols implements model.Reader. The result is a *Tables, unless the file is stripped.
func (f *File) Symbols() (model.SymbolTable, error) {
	if f.tables == nil {
		return f.dynamicSymbols()
	}
	return f.tables, nil
}

// UnitGroups implements model.Reader.
func (f *File) UnitGroups() []model.UnitGroup {
	if f.tables == nil {
		return nil
	}
	return []model.UnitGroup{f.tables.Units}
}

// Header returns the bytes of the file header.
func (f *File) Header() []byte { return f.data[:fileHeaderSize:fileHeaderSize] }

// Comment returns the bytes of the .comment section.
func (f *File) Comment() ([]byte, error) { return comment(f.data, f.sections) }

// Comment returns the bytes of the .comment section of an expanded object of any version.
func Comment(data []byte) ([]byte, error) {
	sections, err := readSections(data)
	if err != nil {
		return nil, err
	}
	return comment(data, sections)
}

func comment(data []byte, sections []section) ([]byte, error) {
	s := findSection(sections, sectionComment)
	if s == nil {
		return nil, status.NoCommentSection
	}
	if contents, ok := s.stored.in(data); ok {
		return contents, nil
	}
	return nil, damaged(".comment lies outside the file")
}

// Versions returns the stamps of the object and of its symbolic tables.
func (f *File) Versions() (object, symbols uint16, err error) { return Versions(f.data) }
