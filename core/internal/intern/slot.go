package intern

import (
	"sync/atomic"
	"unsafe"
)

// Slot is an atomic pointer to an entry that also holds the length of its text. So a lookup can
// hand the text on without fetching the entry from memory. The zero value is empty.
type Slot[V any] struct {
	word atomic.Uint64
}

// Linux maps nothing above 48 bits unless it is asked to.
const (
	addressBits = 48
	longText    = 1<<(64-addressBits) - 1
)

func pointerIn(word uint64) unsafe.Pointer {
	address := uintptr(word & (1<<addressBits - 1))
	return *(*unsafe.Pointer)(unsafe.Pointer(&address))
}

// Store puts an entry in the slot.
func (s *Slot[V]) Store(entry *Entry[V]) {
	s.word.Store(uint64(uintptr(unsafe.Pointer(entry))) | uint64(min(len(entry.Text), longText))<<addressBits)
}

// Load returns the entry, or nil.
func (s *Slot[V]) Load() *Entry[V] { return (*Entry[V])(pointerIn(s.word.Load())) }

// Text returns the entry's text. It returns "" if the slot is empty, or the text too long for it.
func (s *Slot[V]) Text() string {
	word := s.word.Load()
	length := word >> addressBits
	if length-1 >= longText-1 {
		return ""
	}
	return unsafe.String((*byte)(unsafe.Add(pointerIn(word), unsafe.Sizeof(Entry[V]{}))), length)
}
