// Package modules tells which programs and libraries an address space holds, and finds the bytes
// that each was loaded from. It serves running processes, this one included, and cores alike.
//
// A module is known by its headers in memory, never by its path alone: the path may belong to
// another mount namespace, or lead to another file by now.
package modules

import (
	"slices"
	"syscall"
	"unsafe"

	"libstuwx/core/status"
	"libstuwx/internal/hostelf"
	"libstuwx/internal/procmaps"
)

// Memory is the contents of an address space.
type Memory interface {
	// Read returns how many bytes it could copy from address on.
	Read(address uint64, into []byte) int
}

// Module is a loaded program or library.
type Module struct {
	// Name is the path as it is written in the map, or a description in brackets.
	Name     string
	Segments []hostelf.Segment
	// Bias is what to add to a link-time address.
	Bias uint64
	// BuildID is empty if the module has none, or its notes cannot be read.
	BuildID string
	// Excess names the limit that kept part of the headers from being read, if one did.
	Excess error

	// file is one of the mappings of the module's file; its Path is empty if none is left.
	file procmaps.Mapping
}

// Loads yields the loadable segments.
func (m *Module) Loads(yield func(*hostelf.Segment) bool) {
	for i := range m.Segments {
		if s := &m.Segments[i]; s.Type == hostelf.Load && !yield(s) {
			return
		}
	}
}

// Segment returns the first segment of a type, or nil.
func (m *Module) Segment(kind uint32) *hostelf.Segment {
	for i := range m.Segments {
		if m.Segments[i].Type == kind {
			return &m.Segments[i]
		}
	}
	return nil
}

// LoadAt returns the loadable segment that holds size bytes at a link-time address, or nil.
func (m *Module) LoadAt(address, size uint64) *hostelf.Segment {
	for s := range m.Loads {
		if address-s.Vaddr < s.Memsz && size <= s.Memsz-(address-s.Vaddr) {
			return s
		}
	}
	return nil
}

// IsCode reports whether size bytes at a link-time address are in an executable segment.
func (m *Module) IsCode(address, size uint64) bool {
	s := m.LoadAt(address, size)
	return s != nil && s.Has(hostelf.Execute)
}

// Extent returns the run-time addresses from the first segment to the end of the last.
func (m *Module) Extent() (start, end uint64) {
	start = ^uint64(0)
	for s := range m.Loads {
		start, end = min(start, s.Vaddr), max(end, s.Vaddr+s.Memsz)
	}
	return start + m.Bias, end + m.Bias
}

// Fingerprint is the same for the same file as long as that stays loaded, even if it is renamed.
func (m *Module) Fingerprint() string {
	return string(view([]uint64{m.file.Device, m.file.Inode})) + m.BuildID + string(view(m.Segments))
}

// view returns the bytes of values in the host's order, which is that of its processes.
func view[T any](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(*new(T))))
}

// readArray returns count values, or nil if they cannot all be read.
func readArray[T any](from Memory, address uint64, count int) []T {
	values := make([]T, count)
	if bytes := view(values); from.Read(address, bytes) != len(bytes) {
		return nil
	}
	return values
}

// fileAt is a file, read by offset.
type fileAt string

func (f fileAt) Read(offset uint64, into []byte) int {
	return procmaps.ReadFileAt(string(f), offset, into)
}

// These are far above what a linker makes, and keep a damaged header from costing much. One segment
// more is read, which tells that there are too many.
const maxSegments, maxNoteBytes = 256, 16 << 10

func (m *Module) excess() error {
	isLongNote := func(s hostelf.Segment) bool { return s.Type == hostelf.NoteSegment && s.Filesz > maxNoteBytes }
	switch {
	case len(m.Segments) > maxSegments:
		return status.Errorf(status.Code(syscall.EFBIG), "%s passes the limit of %d program headers", m.Name, maxSegments)
	case m.BuildID == "" && slices.ContainsFunc(m.Segments, isLongNote):
		return status.Errorf(status.Code(syscall.EFBIG), "%s has no build ID within the limit of %d bytes of notes", m.Name, maxNoteBytes)
	}
	return nil
}

// readSegments returns the program headers of the ELF file that begins at start, if one does.
func readSegments(from Memory, start uint64) []hostelf.Segment {
	headers := readArray[hostelf.Header[uint64]](from, start, 1)
	if headers == nil || string(headers[0].Magic[:]) != hostelf.Magic {
		return nil
	}
	header := &headers[0]
	if header.Type != hostelf.Executable && header.Type != hostelf.Shared {
		return nil
	}
	if header.Class == hostelf.Class64 {
		return readArray[hostelf.Segment](from, start+header.Phoff, min(int(header.Phnum), maxSegments+1))
	}
	narrow := (*hostelf.Header[uint32])(unsafe.Pointer(header))
	var segments []hostelf.Segment
	for _, s := range readArray[hostelf.Segment32](from, start+uint64(narrow.Phoff), min(int(narrow.Phnum), maxSegments+1)) {
		segments = append(segments, hostelf.Segment{
			Type: s.Type, Flags: s.Flags, Off: uint64(s.Off), Vaddr: uint64(s.Vaddr), Paddr: uint64(s.Paddr),
			Filesz: uint64(s.Filesz), Memsz: uint64(s.Memsz), Align: uint64(s.Align),
		})
	}
	return segments
}

// readBuildID searches the note segments, which place finds in from.
func readBuildID(from Memory, segments []hostelf.Segment, place func(*hostelf.Segment) uint64) string {
	const typeBuildID = 3
	for i := range segments {
		s := &segments[i]
		if s.Type != hostelf.NoteSegment {
			continue
		}
		for note := range hostelf.Notes(readArray[byte](from, place(s), int(min(s.Filesz, maxNoteBytes))), s.Align) {
			if note.Type == typeBuildID && string(note.Owner) == "GNU\x00" {
				return string(note.Data)
			}
		}
	}
	return ""
}

func fileOffset(s *hostelf.Segment) uint64 { return s.Off }

func (m *Module) address(s *hostelf.Segment) uint64 { return m.Bias + s.Vaddr }
