// Package intern keeps one copy of each distinct string in an arena.
package intern

import (
	"hash/maphash"
	"sync"
	"unsafe"

	"libstuwx/core/internal/arena"
)

// Entry is an interned string, with a NUL after it, and a value that goes with it.
type Entry[V any] struct {
	Value V
	Text  string
}

type slot[V any] struct {
	hash  uint64
	entry *Entry[V]
}

// Table is a set of entries. The zero value is empty, and it is safe for concurrent use.
type Table[V any] struct {
	mu    sync.Mutex
	seed  maphash.Seed
	slots []slot[V]
	count int
}

// Get returns the entry for text, adding it with a zero value if it is new. Every call on a
// table must name the same arena.
func (t *Table[V]) Get(a *arena.Arena, text string) *Entry[V] {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.count >= len(t.slots)*3/4 {
		t.grow(a)
	}
	hash := maphash.String(t.seed, text)
	found := t.probe(hash, text)
	if found.entry == nil {
		*found = slot[V]{hash, New[V](a, text)}
		t.count++
	}
	return found.entry
}

// New returns an entry that is in no table.
func New[V any](a *arena.Arena, text string) *Entry[V] {
	// One allocation puts the text on the entry's own cache line.
	size := int(unsafe.Sizeof(Entry[V]{}))
	memory := arena.Make[byte](a, size+len(text)+1)
	entry := (*Entry[V])(unsafe.Pointer(&memory[0]))
	entry.Text = unsafe.String(&memory[size], copy(memory[size:], text))
	return entry
}

// probe returns the slot that holds text, or the free one where it belongs.
func (t *Table[V]) probe(hash uint64, text string) *slot[V] {
	for i := hash; ; i++ {
		s := &t.slots[i&uint64(len(t.slots)-1)]
		if s.entry == nil || s.hash == hash && s.entry.Text == text {
			return s
		}
	}
}

func (t *Table[V]) grow(a *arena.Arena) {
	old := t.slots
	if old == nil {
		t.seed = maphash.MakeSeed()
	}
	t.slots = arena.Make[slot[V]](a, max(4*len(old), 64))
	for _, s := range old {
		if s.entry != nil {
			*t.probe(s.hash, s.entry.Text) = s
		}
	}
}
