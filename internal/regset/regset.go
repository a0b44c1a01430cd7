// Package regset reads a thread's registers from the kernel's register sets, which ptrace and core
// files give in the same form. It knows only the host's machine type.
package regset

import (
	"encoding/binary"
	"runtime"

	"libstuwx/internal/hostelf"
)

// Machine returns the host's machine type, or 0 if its stacks cannot be walked.
func Machine() uint16 {
	switch runtime.GOARCH {
	case "amd64":
		return hostelf.AMD64
	case "arm64":
		return hostelf.AArch64
	}
	return 0
}

// The kinds of register set, numbered as their notes. All but the first are AArch64's.
const (
	General        = 1
	VectorLength   = 0x405
	SignatureMasks = 0x406
)

// Set is what a walk needs of a thread.
type Set struct {
	IP uint64
	// Numbered is indexed by DWARF's numbers.
	Numbered [32]uint64
	// SignatureMask has the bits of a return address that pointer authentication uses, and
	// VectorGranules is SVE's vector length in words. Each is 0 if it is not known.
	SignatureMask, VectorGranules uint64
}

// layout tells where the general set has each register, in words.
type layout struct {
	words, ip int
	// slots is indexed by DWARF's numbers, which sp and arguments are.
	slots     []int
	sp        int
	arguments []int
}

var (
	amd64 = layout{words: 27, ip: 16, sp: 7, arguments: []int{5, 4, 1, 10, 8, 9},
		slots: []int{10, 12, 11, 5, 13, 14, 4, 19, 9, 8, 7, 6, 3, 2, 1, 0, 16}}
	arm64 = layout{words: 34, ip: 32, sp: 31, arguments: []int{0, 1, 2, 3, 4, 5},
		slots: []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31}}
)

func host() *layout {
	if Machine() == hostelf.AArch64 {
		return &arm64
	}
	return &amd64
}

// SP returns the stack pointer.
func (s *Set) SP() uint64 { return s.Numbered[host().sp] }

// Take reads one register set, and reports whether it is long enough for its kind.
func (s *Set) Take(kind uint32, data []byte) bool {
	word := func(index int) uint64 { return binary.NativeEndian.Uint64(data[8*index:]) }
	switch l := host(); {
	case kind == General && len(data) >= 8*l.words:
		s.IP = word(l.ip)
		for number, slot := range l.slots {
			s.Numbered[number] = word(slot)
		}
	case kind == SignatureMasks && len(data) >= 16:
		s.SignatureMask = word(1) | 0xff<<56 // the mask for code, which the kernel gives without the top byte
	case kind == VectorLength && len(data) >= 16:
		s.VectorGranules = uint64(binary.NativeEndian.Uint16(data[8:])) / 8
	default:
		return false
	}
	return true
}

// Unknown is the value of a register that could not be read. Nothing is mapped there, and unlike 0
// it does not pass for the end of a stack.
const Unknown = 0xbad

// OfSystemCall returns the few registers that /proc shows of a sleeping thread.
func OfSystemCall(arguments []uint64, sp, ip uint64) Set {
	s, l := Set{IP: ip}, host()
	for number := range s.Numbered {
		s.Numbered[number] = Unknown
	}
	for i := range min(len(arguments), len(l.arguments)) {
		s.Numbered[l.arguments[i]] = arguments[i]
	}
	s.Numbered[l.sp] = sp
	return s
}
