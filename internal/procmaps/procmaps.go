// Package procmaps reads what /proc tells of a running process: its mappings, memory and threads.
// It calls the system directly, and keeps no descriptor open.
package procmaps

import (
	"sort"
	"strconv"
	"strings"
)

// DeletedSuffix is what the kernel appends to the path of a file that has lost its name.
const DeletedSuffix = " (deleted)"

// VDSO is the path of the code that the kernel maps into every process.
const VDSO = "[vdso]"

// Mapping is one line of /proc/PID/maps, or what a core tells of one.
type Mapping struct {
	Start, End, FileOffset uint64
	// Device and Inode are as stat gives them, or 0 if they are not known.
	Device, Inode      uint64
	Executable, Shared bool
	// Path is empty for anonymous memory, and in brackets for the kernel's own.
	Path string
}

// IsFile reports whether the mapping shows a file, even one without a name.
func (m *Mapping) IsFile() bool { return strings.HasPrefix(m.Path, "/") }

// Maps is mappings in ascending order.
type Maps []Mapping

// From returns the mappings that end after address.
func (maps Maps) From(address uint64) Maps {
	return maps[sort.Search(len(maps), func(i int) bool { return maps[i].End > address }):]
}

// At returns the mapping that holds address, or nil.
func (maps Maps) At(address uint64) *Mapping {
	if rest := maps.From(address); len(rest) > 0 && rest[0].Start <= address {
		return &rest[0]
	}
	return nil
}

// Parse reads text in the form of /proc/PID/maps.
func Parse(text string) Maps {
	maps := make(Maps, 0, strings.Count(text, "\n"))
	for line := range strings.Lines(text) {
		maps = append(maps, parseLine(strings.TrimSuffix(line, "\n")))
	}
	return maps
}

func parseLine(line string) (m Mapping) {
	field := func(separator string) (text string) {
		text, line, _ = strings.Cut(line, separator)
		return text
	}
	number := func(separator string, base int) uint64 {
		value, _ := strconv.ParseUint(field(separator), base, 64)
		return value
	}
	m.Start, m.End = number("-", 16), number(" ", 16)
	permissions := field(" ")
	m.Executable, m.Shared = strings.Contains(permissions, "x"), strings.Contains(permissions, "s")
	m.FileOffset = number(" ", 16)
	m.Device = deviceNumber(number(":", 16), number(" ", 16))
	m.Inode = number(" ", 10)
	m.Path = strings.ReplaceAll(strings.TrimLeft(line, " "), `\012`, "\n")
	return m
}

// deviceNumber is makedev(3).
func deviceNumber(major, minor uint64) uint64 { return minor&0xff | major<<8 | minor&^0xff<<12 }
