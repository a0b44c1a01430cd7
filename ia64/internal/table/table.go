// Package table reads unwind tables and info blocks, a word at a time.
package table

import (
	"math/bits"

	"libstuwx/ia64/internal/status"
)

// Memory gives the 4 or 8 bytes at an address, the first of them in the lowest bits.
type Memory interface {
	ReadUnwindData(address uint64, size int) (bytes uint64, ok bool)
}

// Reader reads the unwind data of one module.
type Reader struct {
	Memory    Memory
	BigEndian bool
	Narrow    bool // HP-UX's 32-bit form
}

// Entry says which code an info block describes. Its addresses are absolute.
type Entry struct {
	Start, End, Info uint64
}

// Widen turns the low half of an address into the 64-bit address that a 32-bit process uses.
func Widen(address uint64) uint64 {
	address = uint64(uint32(address))
	return address>>30<<61 | address
}

// Search finds the entry that covers ip in the table from first up to end.
func (r Reader) Search(base, first, end, ip uint64) (entry Entry, found bool, err error) {
	size, offset := r.wordSize(), ip-base
	if r.Narrow {
		first, end, offset = uint64(uint32(first)), uint64(uint32(end)), uint64(uint32(offset))
	}
	if end < first {
		return Entry{}, false, status.ReadTable
	}
	for low, high := uint64(0), (end-first)/(3*size); low < high; {
		middle := (low + high) / 2
		at := first + middle*3*size
		start, ok := r.word(at)
		if !ok {
			return Entry{}, false, status.ReadTable
		}
		limit, ok := r.word(at + size)
		switch {
		case !ok:
			return Entry{}, false, status.ReadTable
		case offset >= limit:
			low = middle + 1
		case offset < start:
			high = middle
		default:
			info, ok := r.word(at + 2*size)
			if !ok {
				return Entry{}, false, status.ReadTable
			}
			code := r.Address(base + start)
			return Entry{code, code + limit - start, r.Address(base + info)}, true, nil
		}
	}
	return Entry{}, false, nil
}

// Address returns an address of the module in the form that Search gives.
func (r Reader) Address(address uint64) uint64 {
	if r.Narrow {
		return Widen(address)
	}
	return address
}

func (r Reader) wordSize() uint64 {
	if r.Narrow {
		return 4
	}
	return 8
}

func (r Reader) word(address uint64) (uint64, bool) {
	size := r.wordSize()
	word, ok := r.Memory.ReadUnwindData(address, int(size))
	if r.BigEndian {
		word = bits.ReverseBytes64(word) >> (64 - 8*size)
	}
	return word, ok
}
