package modules

import (
	"encoding/binary"
	"slices"

	"libstuwx/internal/hostelf"
)

// maxImageSize bounds the copy of a module that has no file.
const maxImageSize = 1 << 30

// Image makes an ELF file without sections of what memory holds of a 64-bit module, or returns nil.
// That gives its dynamic symbols, its call frame information, and the build ID that leads to a
// debug file. The segments keep their addresses, but not their offsets.
func (s *Space) Image(m *Module) []byte {
	first := m.Segment(hostelf.Load)
	if first == nil {
		return nil
	}
	header := readArray[hostelf.Header[uint64]](s.Memory, m.address(first)-first.Off, 1)
	if header == nil || header[0].Class != hostelf.Class64 {
		return nil
	}
	copied := Module{Segments: slices.Clone(m.Segments), Bias: m.Bias}
	headerSize := len(view(header))
	image := make([]byte, headerSize+len(view(copied.Segments)))
	for load := range copied.Loads {
		load.Off = uint64(len(image))
		image = s.appendMemory(image, m.address(load), load.Filesz)
		load.Filesz = uint64(len(image)) - load.Off
	}
	for i := range copied.Segments {
		if segment := &copied.Segments[i]; segment.Type != hostelf.Load {
			var isThere bool
			if segment.Off, isThere = copied.offsetOf(segment.Vaddr, segment.Filesz); !isThere {
				*segment = hostelf.Segment{}
			}
		}
	}
	if dynamic := copied.Segment(hostelf.Dynamic); dynamic != nil && !copied.restoreDynamic(image[dynamic.Off:][:dynamic.Filesz]) {
		*dynamic = hostelf.Segment{}
	}
	h := &header[0]
	h.Phoff, h.Phnum, h.Shoff, h.Shnum, h.Shstrndx = uint64(headerSize), uint16(len(copied.Segments)), 0, 0, 0
	copy(image[copy(image, view(header)):], view(copied.Segments))
	return image
}

// appendMemory grows the image in steps, so that only bytes that exist cost memory.
func (s *Space) appendMemory(image []byte, address, size uint64) []byte {
	for size = min(size, maxImageSize-uint64(len(image))); size > 0; {
		step := int(min(size, uint64(max(len(image), 64<<10))))
		image = slices.Grow(image, step)
		n := s.Memory.Read(address, image[len(image):][:step])
		if image = image[:len(image)+n]; n < step {
			break
		}
		address, size = address+uint64(n), size-uint64(n)
	}
	return image
}

// offsetOf returns where the file has size bytes of a link-time address.
func (m *Module) offsetOf(address, size uint64) (offset uint64, isThere bool) {
	load := m.LoadAt(address, size)
	if load == nil || address-load.Vaddr+size > load.Filesz {
		return 0, false
	}
	return load.Off + address - load.Vaddr, true
}

// restoreDynamic takes the bias off the entries to which the loader has added it. It reports
// whether the symbols' names are all there.
func (m *Module) restoreDynamic(entries []byte) bool {
	const entrySize, tagNames, tagNamesSize = 16, 5, 10
	var names, namesSize uint64
	for ; len(entries) >= entrySize; entries = entries[entrySize:] {
		value := binary.NativeEndian.Uint64(entries[8:])
		if m.LoadAt(value, 1) == nil && m.LoadAt(value-m.Bias, 1) != nil {
			value -= m.Bias
			binary.NativeEndian.PutUint64(entries[8:], value)
		}
		switch binary.NativeEndian.Uint64(entries) {
		case tagNames:
			names = value
		case tagNamesSize:
			namesSize = value
		}
	}
	_, isThere := m.offsetOf(names, namesSize)
	return isThere
}
