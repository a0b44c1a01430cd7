package elf

import (
	"bytes"
	"strings"

	"github.com/klauspost/compress/zstd"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/inflate"
	"libstuwx/core/internal/section"
	"libstuwx/core/status"
)

// The limits on a compressed section's expanded size.
const (
	maxExpandedSize = 16 << 30
	// expansionAllowance is what any section may expand to; past it, deflate's own highest ratio
	// holds for every method.
	expansionAllowance = 1 << 20
)

const (
	methodZlib = 1
	methodZstd = 2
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

func (f *File) contents(index uint32) *section.Data {
	contents := f.expanded(&f.sections[index])
	// A linked file may keep its relocations, but they have been applied.
	if f.Relocatable() {
		return f.relocated(index, contents)
	}
	return contents
}

func (f *File) expanded(s *sectionHeader) *section.Data {
	stored := f.stored(s)
	c := f.at(stored, 0)
	var method uint32
	var size uint64
	switch {
	case stored == nil && s.size > 0:
		return section.Failed(damaged("section " + s.name))
	case s.flags&flagCompressed != 0:
		method = c.U32()
		c.Seek(uint64(f.wordSize))
		size, _ = f.word(&c), f.word(&c)
	case strings.HasPrefix(s.name, ".zdebug") && bytes.HasPrefix(stored, []byte("ZLIB")):
		c = cursor.At(stored, 4, true)
		method, size = methodZlib, c.U64()
	default:
		return section.Of(stored)
	}
	stream := c.Bytes(uint64(c.Left()))
	if size > min(expansionAllowance+inflate.MaxRatio*uint64(len(stream)), maxExpandedSize) {
		return section.Failed(status.Errorf(status.Decompress,
			"%s claims %d bytes, past the limit on decompressed size", s.name, size))
	}
	switch method {
	case methodZlib:
		return section.Produced(int(size), f.inflater(s.name, stream, int(size)))
	case methodZstd:
		return section.Produced(int(size), f.unzstd(s.name, stream, int(size)))
	}
	return section.Failed(status.Errorf(status.Decompress, "%s is compressed by unknown method %d", s.name, method))
}

func expansionFailed(name string, err error) error {
	if err == nil {
		return nil
	}
	return status.Errorf(status.Decompress, "%s: %v", name, err)
}

func (f *File) inflater(name string, stream []byte, size int) section.Producer {
	var decoder *inflate.Decoder
	var buffer []byte
	return func(want int) ([]byte, int, error) {
		if decoder == nil {
			buffer = arena.Make[byte](f.arena, size+inflate.Slack)
			decoder = arena.New[inflate.Decoder](f.arena)
			if err := decoder.Start(stream, buffer); err != nil {
				return nil, 0, expansionFailed(name, err)
			}
		}
		ready, err := decoder.Expand(want)
		return buffer, ready, expansionFailed(name, err)
	}
}

func (f *File) unzstd(name string, stream []byte, size int) section.Producer {
	return func(int) ([]byte, int, error) {
		decoder, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true))
		if err != nil {
			return nil, 0, expansionFailed(name, err)
		}
		defer decoder.Close()
		// The decoder takes its fast path only with some room to spare.
		expanded, err := decoder.DecodeAll(stream, arena.Make[byte](f.arena, size+inflate.Slack)[:0])
		if err == nil && len(expanded) != size {
			err = zstd.ErrFrameSizeMismatch
		}
		if err != nil {
			return nil, 0, expansionFailed(name, err)
		}
		return expanded, size, nil
	}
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
