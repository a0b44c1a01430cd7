package elf

import (
	"bytes"
	"maps"
	"slices"
	"strings"

	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/section"
)

// holds reports whether the section has the contents of that name. The older form of compression
// renames .debug_x to .zdebug_x.
func (s *sectionHeader) holds(name string) bool {
	rest, renamed := strings.CutPrefix(s.name, ".z")
	return s.kind != sectionNoBits && (s.name == name || renamed && rest == strings.TrimPrefix(name, "."))
}

func (f *File) sectionHolding(name string) uint32 {
	// Type units come in sections of their own, which share the name but belong to groups.
	if index := f.findSection(func(s *sectionHeader) bool { return s.holds(name) && s.flags&flagGroup == 0 }); index != 0 {
		return index
	}
	return f.findSection(func(s *sectionHeader) bool { return s.holds(name) })
}

// Section returns the contents of the section of that name, expanded and relocated, or nil.
func (f *File) Section(name string) *section.Data {
	if index := f.sectionHolding(name); index != 0 {
		return f.contents(index)
	}
	return nil
}

// Sections returns the contents of every section of that name.
func (f *File) Sections(name string) []*section.Data {
	var all []*section.Data
	for i := range f.sections {
		if f.sections[i].holds(name) {
			all = append(all, f.contents(uint32(i)))
		}
	}
	return all
}

// bytesOf returns the whole of a table that is never relocated. Section 0 is empty.
func (f *File) bytesOf(index uint32) ([]byte, error) {
	s := f.sectionNumbered(index)
	if s == nil || !s.compressed() {
		return f.stored(s), nil
	}
	if s.relocations != 0 { // relocating it would wait for itself
		return nil, damaged("section " + s.name)
	}
	contents := f.contents(index)
	return contents.All(), contents.Err()
}

// contents sees that a section is expanded and relocated once, however many ask for it.
func (f *File) contents(index uint32) *section.Data {
	s := &f.sections[index]
	if s.relocations == 0 && !s.compressed() {
		return f.expanded(s)
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.produced[index] == nil {
		if f.produced == nil {
			f.produced = map[uint32]*section.Data{}
		}
		f.produced[index] = f.relocated(s, f.expanded(s))
	}
	return f.produced[index]
}

// Produced returns the sections that have been asked for and need expanding or relocating.
func (f *File) Produced() []*section.Data {
	f.mu.Lock()
	defer f.mu.Unlock()
	var all []*section.Data
	for _, index := range slices.Sorted(maps.Keys(f.produced)) {
		all = append(all, f.produced[index])
	}
	return all
}

func (s *sectionHeader) compressed() bool {
	return s.kind != sectionNoBits && (s.flags&flagCompressed != 0 || strings.HasPrefix(s.name, ".zdebug"))
}

func (f *File) expanded(s *sectionHeader) *section.Data {
	stored := f.stored(s)
	c := f.at(stored, 0)
	method, size := section.Zlib, uint64(0)
	switch {
	case stored == nil && s.size > 0:
		return section.Failed(damaged("section " + s.name))
	case s.flags&flagCompressed != 0:
		method = section.Method(c.U32())
		c.Seek(uint64(f.wordSize))
		size, _ = f.word(&c), f.word(&c)
	case s.compressed() && hasOldHeader(stored):
		c = cursor.At(stored, 4, true)
		size = c.U64()
	default:
		return section.Of(stored)
	}
	return section.Compressed(s.name, method, c.Bytes(uint64(c.Left())), size, f.arena)
}

// hasOldHeader recognises "ZLIB", a size of 8 bytes and a zlib stream, even if one part is damaged.
// A .zdebug section without them is plain.
func hasOldHeader(stored []byte) bool {
	return bytes.HasPrefix(stored, []byte("ZLIB")) || len(stored) > 12 && string(stored[4:8]) == "\x00\x00\x00\x00" && stored[12] == 'x'
}

// MDebug returns the file offset of eCOFF's symbolic header, which an Alpha file may have.
func (f *File) MDebug() (offset uint64, ok bool) {
	s := f.sectionNumbered(f.sectionOfKind(sectionAlphaDebug))
	if s == nil || f.machine != machineAlpha && f.machine != machineAlphaOld {
		return 0, false
	}
	return s.offset, true
}

// HasMIPSDebug reports whether the file has the symbolic tables of MIPS eCOFF, as on IRIX.
func (f *File) HasMIPSDebug() bool {
	return f.machine == machineMIPS && f.sectionOfKind(sectionMIPSDebug) != 0
}
