// Package foreign recognises object formats that nothing here reads, so that a refusal can name them.
package foreign

import (
	"bytes"
	"encoding/binary"
	"slices"

	"libstuwx/core/status"
)

// Refusal returns the error for data that no reader accepts. Its code is status.File.
func Refusal(data []byte) error {
	if len(data) == 0 {
		return status.Errorf(status.File, "the file is empty")
	}
	if name := formatOf(data); name != "" {
		return status.Errorf(status.File, "%s is not supported, only ELF and Alpha eCOFF", name)
	}
	return status.Errorf(status.File, "not an ELF or eCOFF file, nor an archive")
}

// shortestHeader is that of COFF, from which most of these formats descend.
const shortestHeader = 20

func formatOf(data []byte) string {
	if bytes.HasPrefix(data, []byte("<bigaf>\n")) || bytes.HasPrefix(data, []byte("<aiaff>\n")) {
		return "an AIX archive of XCOFF"
	}
	if len(data) < shortestHeader {
		return ""
	}
	big, little := binary.BigEndian, binary.LittleEndian
	switch first, swapped := big.Uint16(data), little.Uint16(data); {
	case isMIPS(first) || isMIPS(swapped):
		return "MIPS eCOFF"
	case swapped == 0x18f:
		return "Alpha ucode"
	case isSOM(first, big.Uint16(data[2:])):
		return "PA-RISC SOM"
	case isMachO(big.Uint32(data)) || isMachO(little.Uint32(data)):
		return "Mach-O"
	case isUniversal(big.Uint32(data), big.Uint32(data[4:])):
		return "universal Mach-O"
	case first == 0x1df || first == 0x1ef || first == 0x1f7:
		return "XCOFF"
	case bytes.HasPrefix(data, []byte("MZ")):
		return "PE (or DOS MZ)"
	case isWindowsMachine(swapped):
		return "PE/COFF"
	}
	return ""
}

// isMIPS knows both byte orders of MIPS I, II and III, and ucode.
func isMIPS(magic uint16) bool {
	return slices.Contains([]uint16{0x160, 0x162, 0x163, 0x166, 0x140, 0x142, 0x180, 0x182}, magic)
}

// isSOM takes the system, PA-RISC 1.0, 1.1 or 2.0, and the kind of object or library.
func isSOM(system, kind uint16) bool {
	return (system == 0x20b || system == 0x210 || system == 0x214) && (kind>>4 == 0x10 || kind == 0x619)
}

func isMachO(magic uint32) bool { return magic == 0xfeedface || magic == 0xfeedfacf }

// isUniversal sets Java's class files apart, which have their version in place of the count.
func isUniversal(magic, count uint32) bool {
	const firstJavaVersion = 45
	return (magic == 0xcafebabe || magic == 0xcafebabf) && count < firstJavaVersion
}

// isWindowsMachine knows x86, x86-64, Itanium, Alpha, Thumb-2 and AArch64.
func isWindowsMachine(machine uint16) bool {
	return slices.Contains([]uint16{0x14c, 0x8664, 0x200, 0x184, 0x1c4, 0xaa64}, machine)
}
