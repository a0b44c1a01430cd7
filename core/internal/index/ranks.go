package index

import (
	"math"
	"math/bits"
	"sync/atomic"

	"libstuwx/core/internal/arena"
	"libstuwx/internal/prefetch"
)

// Ranks counts the members of a set of keys that lie at or below a given one. Dense keys take a bit
// each, which keeps far more of them in the cache than a Table would. The zero value is empty.
type Ranks struct {
	blocks []rankBlock
	count  uint32
	sparse *Table[uint32, struct{}]
}

type rankBlock struct {
	members uint64
	before  uint32
	note    atomic.Uint32
}

// note is a value that holds for a run of a block's keys. From the high bits down it has the value,
// the run's first key, and how many more follow. Zero is no note.
type note uint32

func makeNote(value, first, last uint32) note {
	return note(value<<(2*blockBits) | first%blockKeys<<blockBits | (last - first))
}

func (n note) value() uint32 { return uint32(n) >> (2 * blockBits) }
func (n note) first() uint32 { return uint32(n) >> blockBits % blockKeys }
func (n note) more() uint32  { return uint32(n) % blockKeys }

func (n note) holdsFor(key uint32) bool { return n != 0 && key%blockKeys-n.first() <= n.more() }

const (
	blockBits = 6
	blockKeys = 1 << blockBits
	// NoteLimit is above every value that can be noted.
	NoteLimit = 1 << (32 - 2*blockBits)
)

// NewRanks takes strictly ascending keys.
func NewRanks(a *arena.Arena, keys []uint32) Ranks {
	const mostBlocksPerKey = 2
	r := Ranks{count: uint32(len(keys))}
	if len(keys) == 0 {
		return r
	}
	count := int(keys[len(keys)-1]/blockKeys) + 1
	if count > mostBlocksPerKey*len(keys) {
		entries := MakeEntries[uint32, struct{}](a, len(keys))[:len(keys)]
		for i, key := range keys {
			entries[i].Key = key
		}
		r.sparse = arena.Place(a, NewTable(a, entries))
		return r
	}
	blocks := arena.Make[rankBlock](a, count)
	// Only storing spares each key a wait for the one before.
	members, last := uint64(0), uint32(0)
	for _, key := range keys {
		members = members&-uint64(one(key/blockKeys == last)) | 1<<(key%blockKeys)
		last = key / blockKeys
		blocks[last].members = members
	}
	before := uint32(0)
	for i := range blocks {
		blocks[i].before = before
		before += uint32(bits.OnesCount64(blocks[i].members))
	}
	r.blocks = blocks
	return r
}

// RanksView shows C the blocks of a dense Ranks. That of a sparse one is empty.
type RanksView struct{ blocks arena.Published[rankBlock] }

// Publish fills a view.
func (r *Ranks) Publish(view *RanksView) { view.blocks.Store(r.blocks) }

// Through returns the number of members up to and including key.
func (r *Ranks) Through(key uint32) uint32 {
	if key/blockKeys < uint32(len(r.blocks)) {
		b := &r.blocks[key/blockKeys]
		return b.before + uint32(bits.OnesCount64(b.members<<(^key%blockKeys)))
	}
	if r.sparse == nil {
		return r.count
	}
	return uint32(r.sparse.Find(key) + 1)
}

// Prefetch reads what Through and Noted will.
func (r *Ranks) Prefetch(sink *prefetch.Sink, key uint32) {
	if key/blockKeys < uint32(len(r.blocks)) {
		prefetch.Line(sink, &r.blocks[key/blockKeys])
	}
}

// After returns the first member above key, or the highest key if there is none.
func (r *Ranks) After(key uint32) uint32 {
	passed := r.Through(key)
	switch {
	case passed == r.count:
		return math.MaxUint32
	case r.sparse != nil:
		return r.sparse.Entries[passed].Key
	}
	block := key / blockKeys
	members := r.blocks[block].members >> (key % blockKeys) >> 1 << 1 << (key % blockKeys)
	for members == 0 {
		block++
		members = r.blocks[block].members
	}
	return block*blockKeys + uint32(bits.TrailingZeros64(members))
}

// Note offers a value for the keys from start up to end, to be kept where Through has brought it
// into the cache anyway. There is room for one in each block: that which holds for the most keys.
func (r *Ranks) Note(start, end, value uint32) {
	for block := start / blockKeys; block < uint32(len(r.blocks)) && start < end; block++ {
		last := min(end-1, start|(blockKeys-1))
		if kept := &r.blocks[block].note; last-start >= note(kept.Load()).more() {
			kept.Store(uint32(makeNote(value, start, last)))
		}
		start = last + 1
	}
}

// Noted returns the value that was noted for a key, if it was kept.
func (r *Ranks) Noted(key uint32) (value uint32, ok bool) {
	if key/blockKeys >= uint32(len(r.blocks)) {
		return 0, false
	}
	n := note(r.blocks[key/blockKeys].note.Load())
	return n.value(), n.holdsFor(key)
}
