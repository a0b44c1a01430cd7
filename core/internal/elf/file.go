// Package elf reads ELF files of either class and byte order, for any machine, in place.
package elf

import (
	"bytes"
	"sync"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/section"
	"libstuwx/core/status"
)

// File is an ELF file whose headers have been read.
type File struct {
	Data []byte
	Big  bool

	arena    *arena.Arena
	wordSize int
	kind     uint16
	machine  Machine
	flags    uint32
	sections []sectionHeader
	segments []segment
	dynamic  lazy.Cell[dynamicTable]

	mu       sync.Mutex
	produced map[uint32]*section.Data
}

type sectionHeader struct {
	name string
	// address is made up in a relocatable file, whose sections all claim to start at 0.
	address, offset, size uint64
	flags, alignment      uint64
	kind, link, info      uint32
	// relocations is the first section of those that apply to this one, and nextRelocations leads on.
	relocations, nextRelocations uint32
	// sectionNumbers is the section that extends this table of symbols.
	sectionNumbers uint32
}

type segment struct {
	kind, flags          uint32
	offset, address      uint64
	fileSize, memorySize uint64
}

// tablePlace is where the file header says that a table of headers lies.
type tablePlace struct{ offset, entrySize, count uint64 }

// Is reports whether data begins like an ELF file.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte("\x7fELF")) }

func damaged(what string) error {
	return status.Errorf(status.ObjectInvalid, "ELF %s damaged or cut short", what)
}

// Open reads the headers of an object, executable or shared library.
func Open(data []byte, a *arena.Arena) (*File, error) {
	const identSize, classAt, orderAt = 16, 4, 5
	if !Is(data) {
		return nil, status.File
	}
	if len(data) < identSize || data[classAt]-1 > 1 || data[orderAt]-1 > 1 {
		return nil, damaged("header")
	}
	f := &File{Data: data, Big: data[orderAt] == 2, arena: a, wordSize: 4 * int(data[classAt])}
	c := f.at(data, identSize)
	var segments, sections tablePlace
	f.kind, f.machine = c.U16(), Machine(c.U16())
	c.Skip(4 + uint64(f.wordSize)) // version, entry point
	segments.offset, sections.offset, f.flags = f.word(&c), f.word(&c), c.U32()
	c.Skip(2) // size of this header
	segments.entrySize, segments.count = c.Uint(2), c.Uint(2)
	sections.entrySize, sections.count = c.Uint(2), c.Uint(2)
	namesIndex := c.Uint(2)
	if c.Failed() {
		return nil, damaged("header")
	}
	if f.kind != typeRelocatable && f.kind != typeExecutable && f.kind != typeShared {
		return nil, status.Errorf(status.File, "ELF file of type %d is no object, executable or library", f.kind)
	}
	if err := f.readSections(sections, namesIndex); err != nil {
		return nil, err
	}
	if err := f.readSegments(segments); err != nil {
		return nil, err
	}
	if f.Relocatable() {
		f.placeSections()
		f.chainRelocations() // a linked file may keep its own, but they have been applied
	}
	return f, nil
}

// Relocatable reports whether the file has yet to be linked.
func (f *File) Relocatable() bool { return f.kind == typeRelocatable }

// Thumb reports whether bit 0 of a function's address selects its instruction set.
func (f *File) Thumb() bool { return f.machine == machineARM || f.machine == machineMIPS }

func (f *File) at(data []byte, offset uint64) cursor.Cursor { return cursor.At(data, offset, f.Big) }

func (f *File) word(c *cursor.Cursor) uint64 { return c.Uint(f.wordSize) }

func (f *File) holds(table tablePlace, leastEntrySize int) bool {
	if table.entrySize < uint64(leastEntrySize) || table.count > uint64(len(f.Data)) {
		return false
	}
	_, ok := cursor.Slice(f.Data, table.offset, table.count*table.entrySize)
	return ok
}

func (f *File) readSections(table tablePlace, namesIndex uint64) error {
	if table.offset == 0 {
		return nil
	}
	// Numbers too large for the file header stand in the first section header.
	first, _ := f.sectionAt(table.offset)
	if table.count == 0 {
		table.count = first.size
	}
	if namesIndex == indexExtended {
		namesIndex = uint64(first.link)
	}
	if !f.holds(table, 16+6*f.wordSize) {
		return damaged("section table")
	}
	var names []byte
	if namesIndex < table.count {
		header, _ := f.sectionAt(table.offset + namesIndex*table.entrySize)
		header.name = ".shstrtab"
		table := f.expanded(&header)
		if names = table.All(); header.compressed() && table.Err() != nil {
			return table.Err()
		}
	}
	f.sections = arena.Make[sectionHeader](f.arena, int(table.count))
	for i := range f.sections {
		header, nameOffset := f.sectionAt(table.offset + uint64(i)*table.entrySize)
		header.name, _ = cursor.StringAt(names, nameOffset)
		f.sections[i] = header
	}
	for i := range f.sections {
		if s := &f.sections[i]; s.kind == sectionSymbolIndexes && f.sectionNumbered(s.link) != nil {
			f.sections[s.link].sectionNumbers = uint32(i)
		}
	}
	return nil
}

func (f *File) sectionAt(offset uint64) (s sectionHeader, nameOffset uint64) {
	c := f.at(f.Data, offset)
	nameOffset, s.kind, s.flags = c.Uint(4), c.U32(), f.word(&c)
	s.address, s.offset, s.size = f.word(&c), f.word(&c), f.word(&c)
	s.link, s.info, s.alignment = c.U32(), c.U32(), f.word(&c)
	return s, nameOffset
}

func (f *File) readSegments(table tablePlace) error {
	if table.count == indexExtended && len(f.sections) > 0 {
		table.count = uint64(f.sections[0].info)
	}
	if table.offset == 0 || table.count == 0 {
		return nil
	}
	if !f.holds(table, 8+6*f.wordSize) {
		return damaged("program header table")
	}
	f.segments = arena.Make[segment](f.arena, int(table.count))
	for i := range f.segments {
		s, c := &f.segments[i], f.at(f.Data, table.offset+uint64(i)*table.entrySize)
		s.kind = c.U32()
		if f.wordSize == 8 {
			s.flags = c.U32()
		}
		s.offset, s.address = f.word(&c), f.word(&c)
		f.word(&c) // physical address
		s.fileSize, s.memorySize = f.word(&c), f.word(&c)
		if f.wordSize == 4 {
			s.flags = c.U32()
		}
		// A separate debug file may keep the sizes of segments that it has dropped.
		if s.kind == segmentLoad && s.fileSize > 0 && len(f.sections) == 0 && f.segmentBytes(s) == nil {
			return damaged("segment")
		}
	}
	return nil
}

func (f *File) segmentBytes(s *segment) []byte {
	data, _ := cursor.Slice(f.Data, s.offset, s.fileSize)
	return data
}

// stored returns a section's bytes as they are in the file, or nil if they are not all there.
func (f *File) stored(s *sectionHeader) []byte {
	if s == nil || s.kind == sectionNoBits {
		return nil
	}
	data, _ := cursor.Slice(f.Data, s.offset, s.size)
	return data
}

func (f *File) sectionNumbered(index uint32) *sectionHeader {
	if index == 0 || int(index) >= len(f.sections) {
		return nil
	}
	return &f.sections[index]
}

// findSection returns the number of the first section that matches, or 0.
func (f *File) findSection(matches func(*sectionHeader) bool) uint32 {
	for i := 1; i < len(f.sections); i++ {
		if matches(&f.sections[i]) {
			return uint32(i)
		}
	}
	return 0
}

func (f *File) sectionOfKind(kind uint32) uint32 {
	return f.findSection(func(s *sectionHeader) bool { return s.kind == kind })
}

func (f *File) sectionNamed(name string) uint32 {
	return f.findSection(func(s *sectionHeader) bool { return s.name == name })
}

func (f *File) segmentOfKind(kind uint32) *segment {
	for i := range f.segments {
		if f.segments[i].kind == kind {
			return &f.segments[i]
		}
	}
	return nil
}
