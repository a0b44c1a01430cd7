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

// slotWord is the length of a text, or longText, above the address of its entry.
type slotWord uint64

// Linux maps nothing above 48 bits unless it is asked to.
const (
	addressBits = 48
	longText    = 1<<(64-addressBits) - 1
)

func makeSlotWord(entry unsafe.Pointer, length int) slotWord {
	return slotWord(uintptr(entry)) | slotWord(min(length, longText))<<addressBits
}

func (w slotWord) length() uint64 { return uint64(w >> addressBits) }

func (w slotWord) entry() unsafe.Pointer {
	address := uintptr(w & (1<<addressBits - 1))
	return *(*unsafe.Pointer)(unsafe.Pointer(&address))
}

// Store puts an entry in the slot.
func (s *Slot[V]) Store(entry *Entry[V]) {
	s.word.Store(uint64(makeSlotWord(unsafe.Pointer(entry), len(entry.Text))))
}

// Load returns the entry, or nil.
func (s *Slot[V]) Load() *Entry[V] { return (*Entry[V])(slotWord(s.word.Load()).entry()) }

// Text returns the entry's text. It returns "" if the slot is empty, or the text too long for it.
func (s *Slot[V]) Text() string {
	word := slotWord(s.word.Load())
	if word.length()-1 >= longText-1 {
		return ""
	}
	return unsafe.String((*byte)(unsafe.Add(word.entry(), unsafe.Sizeof(Entry[V]{}))), word.length())
}
