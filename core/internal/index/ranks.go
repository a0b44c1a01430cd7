package index

import (
	"math"
	"math/bits"

	"libstuwx/core/internal/arena"
)

// Ranks counts the members of a set of keys that lie at or below a given one. Dense keys take a bit
// each, which keeps far more of them in the cache than a Table would. The zero value is empty.
type Ranks struct {
	blocks []rankBlock
	count  uint32
	sparse *Table[uint32, struct{}]
}

type rankBlock struct{ members, before uint32 }

const blockKeys = 32

// NewRanks takes strictly ascending keys.
func NewRanks(a *arena.Arena, keys []uint32) Ranks {
	const mostBlocksPerKey = 4
	r := Ranks{count: uint32(len(keys))}
	if len(keys) == 0 {
		return r
	}
	blocks := int(keys[len(keys)-1]/blockKeys) + 1
	if blocks > mostBlocksPerKey*len(keys) {
		entries := MakeEntries[uint32, struct{}](a, len(keys))[:len(keys)]
		for i, key := range keys {
			entries[i].Key = key
		}
		r.sparse = arena.New[Table[uint32, struct{}]](a)
		*r.sparse = NewTable(a, entries)
		return r
	}
	r.blocks = arena.Make[rankBlock](a, blocks)
	// Only storing spares each key a wait for the one before.
	members, last := uint32(0), uint32(0)
	for _, key := range keys {
		if key/blockKeys != last {
			members = 0
		}
		members, last = members|1<<(key%blockKeys), key/blockKeys
		r.blocks[last].members = members
	}
	before := uint32(0)
	for i := range r.blocks {
		r.blocks[i].before = before
		before += uint32(bits.OnesCount32(r.blocks[i].members))
	}
	return r
}

// Through returns the number of members up to and including key.
func (r *Ranks) Through(key uint32) uint32 {
	if key/blockKeys >= uint32(len(r.blocks)) {
		return r.throughSparse(key)
	}
	b := r.blocks[key/blockKeys]
	return b.before + uint32(bits.OnesCount32(b.members<<(^key%blockKeys)))
}

func (r *Ranks) throughSparse(key uint32) uint32 {
	if r.sparse == nil {
		return r.count
	}
	return uint32(r.sparse.Find(key) + 1)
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
	return block*blockKeys + uint32(bits.TrailingZeros32(members))
}
