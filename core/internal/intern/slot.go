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

// slotWord is the length of a text, or longText, above the address of the text.
type slotWord uint64

// Linux maps nothing above 48 bits unless it is asked to.
const (
	addressBits = 48
	longText    = 1<<(64-addressBits) - 1
)

func makeSlotWord(text string) slotWord {
	return slotWord(uintptr(unsafe.Pointer(unsafe.StringData(text)))) | slotWord(min(len(text), longText))<<addressBits
}

func (w slotWord) length() uint64 { return uint64(w >> addressBits) }

func (w slotWord) text() unsafe.Pointer {
	address := uintptr(w & (1<<addressBits - 1))
	return *(*unsafe.Pointer)(unsafe.Pointer(&address))
}

// Store puts an entry in the slot.
func (s *Slot[V]) Store(entry *Entry[V]) { s.word.Store(uint64(makeSlotWord(entry.Text))) }

// Load returns the entry, which lies just before its text, or nil.
func (s *Slot[V]) Load() *Entry[V] {
	word := slotWord(s.word.Load())
	if word == 0 {
		return nil
	}
	return (*Entry[V])(unsafe.Add(word.text(), -int(unsafe.Sizeof(Entry[V]{}))))
}

// Text returns the entry's text. It returns "" if the slot is empty, or the text too long for it.
func (s *Slot[V]) Text() string {
	word := slotWord(s.word.Load())
	if word.length()-1 >= longText-1 {
		return ""
	}
	return unsafe.String((*byte)(word.text()), word.length())
}
