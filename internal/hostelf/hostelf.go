// Package hostelf has the ELF structures that lie in a process's memory and in a core, in the host's
// byte order. debug/elf has them too, but initialising it would slow the start of every program.
package hostelf

import "encoding/binary"

// Magic begins every ELF file.
const Magic = "\x7fELF"

// The values of Header.Class and Header.Order.
const (
	Class64   = 2
	BigEndian = 2
)

// The values of Header.Type.
const (
	Executable = 2
	Shared     = 3
	Core       = 4
)

// The values of Header.Machine whose stacks can be walked.
const (
	AMD64   = 62
	AArch64 = 183
)

// The values of Segment.Type.
const (
	Load        = 1
	Dynamic     = 2
	NoteSegment = 4
	SearchTable = 0x6474e550 // .eh_frame_hdr
)

// The bits of Segment.Flags.
const (
	Execute = 1 << iota
	Write
	Read
)

// Header is the file header, whose Word is uint32 or uint64 by its class.
type Header[Word uint32 | uint64] struct {
	Magic                                                [4]byte
	Class, Order                                         uint8
	_                                                    [10]byte
	Type, Machine                                        uint16
	Version                                              uint32
	Entry, Phoff, Shoff                                  Word
	Flags                                                uint32
	Ehsize, Phentsize, Phnum, Shentsize, Shnum, Shstrndx uint16
}

// Segment is a 64-bit program header.
type Segment struct {
	Type, Flags                             uint32
	Off, Vaddr, Paddr, Filesz, Memsz, Align uint64
}

// Segment32 is a 32-bit program header.
type Segment32 struct{ Type, Off, Vaddr, Paddr, Filesz, Memsz, Flags, Align uint32 }

// Has reports whether the segment has a flag.
func (s *Segment) Has(flag uint32) bool { return s.Flags&flag != 0 }

// Note is an ELF note. Its owner ends with a NUL.
type Note struct {
	Owner, Data []byte
	Type        uint32
}

// Notes yields the whole notes in the bytes of a segment with the given alignment.
func Notes(data []byte, alignment uint64) func(yield func(Note) bool) {
	const headerSize = 12
	if alignment != 8 {
		alignment = 4
	}
	aligned := func(offset uint64) uint64 { return (offset + alignment - 1) &^ (alignment - 1) }
	return func(yield func(Note) bool) {
		for rest := data; len(rest) >= headerSize; {
			ownerEnd := headerSize + uint64(binary.NativeEndian.Uint32(rest))
			start := aligned(ownerEnd)
			end := start + uint64(binary.NativeEndian.Uint32(rest[4:]))
			if end > uint64(len(rest)) || !yield(Note{rest[headerSize:ownerEnd], rest[start:end], binary.NativeEndian.Uint32(rest[8:])}) {
				return
			}
			rest = rest[min(aligned(end), uint64(len(rest))):]
		}
	}
}
