// Package loaded finds, checks and keeps the files of the modules that are loaded in this process.
package loaded

import (
	"bytes"
	"debug/elf"
	"encoding/binary"
	"strconv"
	"strings"
	"syscall"
	"unsafe"
)

// Module is a loaded program or library. Its path and segments are the loader's own memory.
type Module struct {
	Path     string
	Segments []elf.Prog64
	Bias     uint64
	Identity uint64 // tells this build of the module from others
	Stamp    uint64 // changes when the file at Path is written or replaced
	IsVDSO   bool
}

// loadAt returns the PT_LOAD with the given flag that holds size bytes at a link-time address.
func (m *Module) loadAt(address, size uint64, flag elf.ProgFlag) *elf.Prog64 {
	for i := range m.Segments {
		s := &m.Segments[i]
		if elf.ProgType(s.Type) == elf.PT_LOAD && elf.ProgFlag(s.Flags)&flag != 0 &&
			address-s.Vaddr < s.Memsz && size <= s.Memsz-(address-s.Vaddr) {
			return s
		}
	}
	return nil
}

// IsCode reports whether size bytes at a link-time address are in an executable segment.
func (m *Module) IsCode(address, size uint64) bool { return m.loadAt(address, size, elf.PF_X) != nil }

func (m *Module) memory(address, size uint64) []byte {
	address += m.Bias
	return unsafe.Slice(*(**byte)(unsafe.Pointer(&address)), size)
}

func (m *Module) firstLoad() elf.Prog64 {
	for _, s := range m.Segments {
		if elf.ProgType(s.Type) == elf.PT_LOAD {
			return s
		}
	}
	return elf.Prog64{}
}

// vdsoImage returns the whole of the vDSO's file, which the kernel maps beyond its segment.
func (m *Module) vdsoImage() []byte {
	first := m.firstLoad()
	header := (*elf.Header64)(unsafe.Pointer(&m.memory(first.Vaddr, 1)[0]))
	return m.memory(first.Vaddr, max(first.Filesz, header.Shoff+uint64(header.Shnum)*uint64(header.Shentsize)))
}

// notes yields each note segment's place in the file and its bytes in memory.
func (m *Module) notes(yield func(offset uint64, data []byte) bool) {
	for _, s := range m.Segments {
		if elf.ProgType(s.Type) == elf.PT_NOTE && m.loadAt(s.Vaddr, s.Filesz, elf.PF_R) != nil &&
			!yield(s.Off, m.memory(s.Vaddr, s.Filesz)) {
			return
		}
	}
}

// isInFile reports whether the file has the module's program headers and notes, and so its build ID.
// The names in a file that has been rebuilt since it was loaded would be wrong.
func (m *Module) isInFile(path string) bool {
	fd, err := openFile(path)
	if err != nil {
		return false
	}
	defer closeFile(fd)
	var phoff [8]byte
	if _, err := syscall.Pread(fd, phoff[:], int64(unsafe.Offsetof(elf.Header64{}.Phoff))); err != nil {
		return false
	}
	headers := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(m.Segments))), len(m.Segments)*binary.Size(elf.Prog64{}))
	for offset, data := range m.notes {
		if !fileHolds(fd, offset, data) {
			return false
		}
	}
	return fileHolds(fd, binary.NativeEndian.Uint64(phoff[:]), headers)
}

func openFile(path string) (fd int, err error) {
	return syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC|syscall.O_NONBLOCK, 0)
}

// closeFile closes a descriptor that was only read, which cannot fail in a way that matters.
func closeFile(fd int) { _ = syscall.Close(fd) }

func fileHolds(fd int, offset uint64, want []byte) bool {
	got := make([]byte, len(want))
	n, err := syscall.Pread(fd, got, int64(offset))
	return err == nil && bytes.Equal(got[:n], want)
}

// file returns a path that leads to the module's file, or "". The loader's path may be relative to
// a directory that the process has left, or name a file that has been moved or deleted.
func (m *Module) file() string {
	if m.isInFile(m.Path) {
		return strings.Clone(m.Path)
	}
	for _, path := range [...]string{mappedPath(readMaps(), m.Bias+m.firstLoad().Vaddr), "/proc/self/exe"} {
		if m.isInFile(path) {
			return strings.Clone(path)
		}
	}
	return ""
}

func readMaps() string {
	fd, err := openFile("/proc/self/maps")
	if err != nil {
		return ""
	}
	defer closeFile(fd)
	var maps strings.Builder
	for chunk := make([]byte, 4096); ; {
		n, _ := syscall.Read(fd, chunk)
		if n <= 0 {
			return maps.String()
		}
		maps.Write(chunk[:n])
	}
}

// mappedPath returns the file that maps, in the form of /proc/self/maps, shows at address, or "".
func mappedPath(maps string, address uint64) string {
	for line := range strings.Lines(maps) {
		span, rest, _ := strings.Cut(line, " ")
		from, to, _ := strings.Cut(span, "-")
		start, _ := strconv.ParseUint(from, 16, 64)
		end, _ := strconv.ParseUint(to, 16, 64)
		if slash := strings.IndexByte(rest, '/'); slash >= 0 && start <= address && address < end {
			return strings.TrimSuffix(rest[slash:], "\n")
		}
	}
	return ""
}
