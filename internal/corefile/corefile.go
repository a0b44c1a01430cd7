// Package corefile reads, in place, the core files that Linux and gcore write on the host's own
// type of machine.
package corefile

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"
	"sort"
	"strconv"
	"syscall"

	"libstuwx/core/status"
	"libstuwx/internal/hostelf"
	"libstuwx/internal/procmaps"
	"libstuwx/internal/regset"
)

// File is a core. Its strings are copies, but its memory is the bytes that it was read from.
type File struct {
	PID int
	// Name is that of the command.
	Name string
	// Threads begins with the one that took the signal.
	Threads []Thread
	// Files is the mappings of files. Some writers list none.
	Files procmaps.Maps
	// Entry is where the program began, and VDSO where that was mapped; or 0.
	Entry, VDSO uint64
	// Truncation is set if the file ends before its last segment does.
	Truncation error

	data  []byte
	loads []hostelf.Segment // ascending and disjoint
}

// Thread is a thread as it was when the core was written.
type Thread struct {
	ID        int
	Signal    syscall.Signal
	Registers regset.Set
}

func damaged(what string) error {
	return status.Errorf(status.ObjectInvalid, "the core is damaged: %s", what)
}

func (f *File) truncated(needed uint64, consequence string) error {
	return status.Errorf(status.Code(syscall.ENODATA), "the core is truncated: it has %d of at least %d bytes%s", len(f.data), needed, consequence)
}

// Read reads a core's headers and notes.
func Read(data []byte) (*File, error) {
	f := &File{data: data}
	segments, err := f.readSegments()
	if err != nil {
		return nil, err
	}
	needed, present := uint64(0), 0
	for _, s := range segments {
		if s.Off+s.Filesz < s.Off {
			return nil, damaged("a segment has no end")
		}
		// Bytes that many segments share would be read many times.
		if present += len(f.contents(&s)); present > len(data) {
			return nil, damaged("its segments overlap")
		}
		if s.Filesz > 0 {
			needed = max(needed, s.Off+s.Filesz)
		}
		if s.Type == hostelf.NoteSegment {
			f.readNotes(f.contents(&s))
		} else if s.Type == hostelf.Load && s.Vaddr+s.Memsz > s.Vaddr {
			s.Filesz = min(s.Filesz, s.Memsz)
			f.loads = append(f.loads, s)
		}
	}
	f.loads = disjoint(f.loads, func(s hostelf.Segment) (uint64, uint64) { return s.Vaddr, s.Vaddr + s.Memsz })
	switch isCut := needed > uint64(len(data)); {
	case isCut && len(f.Threads) == 0:
		return nil, f.truncated(needed, ", and the registers of its threads are lost")
	case len(f.Threads) == 0:
		return nil, damaged("it has no threads")
	case isCut:
		f.Truncation = f.truncated(needed, "")
	}
	return f, nil
}

func (f *File) decode(offset uint64, into any) error {
	if _, err := binary.Decode(f.data[min(offset, uint64(len(f.data))):], binary.NativeEndian, into); err != nil {
		return f.truncated(offset+uint64(binary.Size(into)), ", and its headers are lost")
	}
	return nil
}

func (f *File) readSegments() ([]hostelf.Segment, error) {
	if err := checkKind(f.data); err != nil {
		return nil, err
	}
	var header hostelf.Header[uint64]
	if err := f.decode(0, &header); err != nil {
		return nil, err
	}
	const inFirstSection = 0xffff
	count, size := uint64(header.Phnum), uint64(binary.Size(hostelf.Segment{}))
	if count == inFirstSection {
		const infoAt = 44
		var info uint32
		if f.decode(header.Shoff+infoAt, &info) == nil {
			count = uint64(info)
		} else if note := (hostelf.Segment{}); f.decode(header.Phoff, &note) == nil && note.Off > header.Phoff {
			count = (note.Off - header.Phoff) / size // the kernel writes that section last, and the notes next
		}
	}
	if uint64(header.Phentsize) != size {
		return nil, damaged("its program headers have the wrong size")
	}
	if count > uint64(len(f.data))/size {
		return nil, f.truncated(header.Phoff+count*size, ", and its headers are lost")
	}
	segments := make([]hostelf.Segment, count)
	return segments, f.decode(header.Phoff, segments)
}

// checkKind reads the fields that are at the same place in every class of ELF file.
func checkKind(data []byte) error {
	const classAt, orderAt, typeAt, machineAt = 4, 5, 16, 18
	if len(data) < machineAt+2 || !bytes.HasPrefix(data, []byte(hostelf.Magic)) {
		return status.Errorf(status.File, "not a core file")
	}
	var order binary.ByteOrder = binary.LittleEndian
	if data[orderAt] == hostelf.BigEndian {
		order = binary.BigEndian
	}
	if order.Uint16(data[typeAt:]) != hostelf.Core {
		return status.Errorf(status.File, "an ELF file, but not a core")
	}
	machine, class := order.Uint16(data[machineAt:]), data[classAt]
	if machine != regset.Machine() || machine == 0 || class != hostelf.Class64 || order != binary.LittleEndian {
		return status.Errorf(status.Code(syscall.ENOEXEC), "the core is of another machine: %s, %d-bit", machineName(machine), 32*int(class))
	}
	return nil
}

func machineName(machine uint16) string {
	names := map[uint16]string{
		3: "i386", 8: "MIPS", 20: "PowerPC", 21: "PowerPC", 22: "S/390", 40: "ARM", 43: "SPARC", 50: "Itanium",
		hostelf.AMD64: "x86-64", hostelf.AArch64: "AArch64", 243: "RISC-V", 258: "LoongArch", 0x9026: "Alpha",
	}
	return cmp.Or(names[machine], "ELF machine "+strconv.Itoa(int(machine)))
}

// contents returns as much of a segment as the file has.
func (f *File) contents(s *hostelf.Segment) []byte {
	rest := f.data[min(s.Off, uint64(len(f.data))):]
	return rest[:min(s.Filesz, uint64(len(rest)))]
}

// disjoint sorts ranges, and drops those that are empty or overlap an earlier one.
func disjoint[S ~[]T, T any](ranges S, bounds func(T) (start, end uint64)) S {
	slices.SortStableFunc(ranges, func(a, b T) int {
		x, _ := bounds(a)
		y, _ := bounds(b)
		return cmp.Compare(x, y)
	})
	kept, covered := ranges[:0], uint64(0)
	for _, r := range ranges {
		if start, end := bounds(r); start >= covered && end > start {
			kept, covered = append(kept, r), end
		}
	}
	return kept
}

func (f *File) loadAt(address uint64) *hostelf.Segment {
	i := sort.Search(len(f.loads), func(i int) bool { return f.loads[i].Vaddr+f.loads[i].Memsz > address })
	if i == len(f.loads) || f.loads[i].Vaddr > address {
		return nil
	}
	return &f.loads[i]
}

// Read copies the memory that the core holds, and returns how many bytes of it there were.
func (f *File) Read(address uint64, into []byte) (filled int) {
	for filled < len(into) {
		load := f.loadAt(address)
		if load == nil || address-load.Vaddr >= uint64(len(f.contents(load))) {
			break
		}
		n := copy(into[filled:], f.contents(load)[address-load.Vaddr:])
		filled, address = filled+n, address+uint64(n)
	}
	return filled
}

// Size returns the number of bytes in the file.
func (f *File) Size() int { return len(f.data) }

// IsLost reports whether the byte at address was in the part of the file that is cut off.
func (f *File) IsLost(address uint64) bool {
	load := f.loadAt(address)
	return load != nil && address-load.Vaddr < load.Filesz && address-load.Vaddr >= uint64(len(f.contents(load)))
}

// Maps returns the process's mappings, given those of files.
func (f *File) Maps(files procmaps.Maps) procmaps.Maps {
	maps := slices.Clone(files)
	for i := range maps {
		// gcore has no segment, and so no permissions, for a mapping that it leaves out.
		load := f.loadAt(maps[i].Start)
		maps[i].Executable = load == nil || load.Has(hostelf.Execute)
	}
	for _, load := range f.loads {
		m := procmaps.Mapping{Start: load.Vaddr, End: load.Vaddr + load.Memsz, Executable: load.Has(hostelf.Execute)}
		if m.Start == f.VDSO {
			m.Path = procmaps.VDSO
		}
		maps = append(maps, m)
	}
	return disjoint(maps, func(m procmaps.Mapping) (uint64, uint64) { return m.Start, m.End })
}
