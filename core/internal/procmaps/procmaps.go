// Package procmaps reads where a running process has mapped its files.
package procmaps

import (
	"errors"
	"strconv"
	"strings"
	"syscall"
)

// Mapping is one line of /proc/PID/maps.
type Mapping struct {
	Start, End, FileOffset uint64
	Writable               bool
	// Path is empty for anonymous memory, and in brackets for the kernel's own.
	Path string
}

// Directory returns the /proc directory of a process; 0 means this one.
func Directory(pid int) string {
	if pid == 0 {
		return "/proc/self"
	}
	return "/proc/" + strconv.Itoa(pid)
}

// Read returns a process's map.
func Read(pid int) (string, error) {
	fd, err := syscall.Open(Directory(pid)+"/maps", syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if errors.Is(err, syscall.ENOENT) && pid != 0 {
		return "", syscall.ESRCH
	} else if err != nil {
		return "", err
	}
	defer func() { _ = syscall.Close(fd) }()
	var text strings.Builder
	for buffer := make([]byte, 4096); ; {
		n, err := syscall.Read(fd, buffer)
		if errors.Is(err, syscall.EINTR) {
			continue
		}
		if n <= 0 {
			return text.String(), err
		}
		text.Write(buffer[:n])
	}
}

// Find returns the mapping that holds address. For anonymous memory right after a writable
// mapping of a file, where a module's bss is, it returns that mapping instead.
func Find(maps string, address uint64) (Mapping, bool) {
	var previous Mapping
	for line := range strings.Lines(maps) {
		m := parse(strings.TrimSuffix(line, "\n"))
		if address < m.Start || address >= m.End {
			previous = m
			continue
		}
		if !m.isFile() && previous.Writable && previous.End == m.Start {
			m = previous
		}
		return m, m.isFile()
	}
	return Mapping{}, false
}

func (m Mapping) isFile() bool { return strings.HasPrefix(m.Path, "/") }

func parse(line string) (m Mapping) {
	field := func(separator string) (text string) {
		text, line, _ = strings.Cut(line, separator)
		return text
	}
	number := func(separator string) uint64 {
		value, _ := strconv.ParseUint(field(separator), 16, 64)
		return value
	}
	m.Start, m.End, m.Writable, m.FileOffset = number("-"), number(" "), strings.Contains(field(" "), "w"), number(" ")
	field(" ") // device
	field(" ") // inode
	m.Path = strings.ReplaceAll(strings.TrimLeft(line, " "), `\012`, "\n")
	return m
}
