package corefile

import (
	"bytes"
	"encoding/binary"
	"syscall"

	"libstuwx/internal/hostelf"
	"libstuwx/internal/procmaps"
	"libstuwx/internal/regset"
)

// The types of the notes whose owner is CORE.
const (
	noteStatus    = 1
	noteProcess   = 3
	noteAuxiliary = 6
	noteFiles     = 0x46494c45
)

func (f *File) readNotes(data []byte) {
	for note := range hostelf.Notes(data, 4) {
		switch owner := string(note.Owner); {
		case owner == "LINUX\x00" && len(f.Threads) > 0:
			f.Threads[len(f.Threads)-1].Registers.Take(note.Type, note.Data)
		case owner != "CORE\x00":
		case note.Type == noteStatus:
			f.readThread(note.Data)
		case note.Type == noteProcess:
			f.readProcess(note.Data)
		case note.Type == noteAuxiliary:
			f.readAuxiliary(note.Data)
		case note.Type == noteFiles:
			f.readFiles(note.Data)
		}
	}
}

func word(data []byte, index uint64) uint64 { return binary.NativeEndian.Uint64(data[8*index:]) }

// readThread reads a struct elf_prstatus.
func (f *File) readThread(data []byte) {
	const signalAt, idAt, registersAt = 12, 32, 112
	var thread Thread
	if len(data) < registersAt || !thread.Registers.Take(regset.General, data[registersAt:]) {
		return
	}
	thread.ID = int(int32(binary.NativeEndian.Uint32(data[idAt:])))
	if len(f.Threads) == 0 { // the others repeat it
		thread.Signal = syscall.Signal(binary.NativeEndian.Uint16(data[signalAt:]))
	}
	f.Threads = append(f.Threads, thread)
}

// readProcess reads a struct elf_prpsinfo.
func (f *File) readProcess(data []byte) {
	const idAt, nameAt, nameSize = 24, 40, 16
	if len(data) >= nameAt+nameSize {
		name, _, _ := bytes.Cut(data[nameAt:][:nameSize], []byte{0})
		f.PID, f.Name = int(int32(binary.NativeEndian.Uint32(data[idAt:]))), string(name)
	}
}

func (f *File) readAuxiliary(data []byte) {
	const atEntry, atSysinfoEhdr = 9, 33
	for ; len(data) >= 16; data = data[16:] {
		switch word(data, 0) {
		case atEntry:
			f.Entry = word(data, 1)
		case atSysinfoEhdr:
			f.VDSO = word(data, 1)
		}
	}
}

// readFiles reads a count, a page size, a start, end and page number for each file, and their paths.
func (f *File) readFiles(data []byte) {
	const headerSize, entrySize = 16, 24
	if len(data) < headerSize || word(data, 0) > uint64(len(data)-headerSize)/entrySize {
		return
	}
	count, pageSize, entries := word(data, 0), word(data, 1), data[headerSize:]
	paths := entries[count*entrySize:]
	for i := range count {
		path, rest, isWhole := bytes.Cut(paths, []byte{0})
		if !isWhole || len(path) > 2*syscall.PathMax {
			break
		}
		paths = rest
		f.Files = append(f.Files, procmaps.Mapping{
			Start: word(entries, 3*i), End: word(entries, 3*i+1), FileOffset: word(entries, 3*i+2) * pageSize, Path: string(path),
		})
	}
}
