// Package index finds what holds an address: it turns overlapping ranges into disjoint ones, and
// searches sorted keys through a direct index on their high bits.
package index

import (
	"math/bits"

	"libstuwx/core/internal/arena"
	"libstuwx/internal/prefetch"
)

// Key is an address, or a unit's shorter stand-in for one.
type Key interface{ uint32 | uint64 }

// Entry keeps a value beside its key, so that finding the one fetches the other.
type Entry[K Key, V any] struct {
	Key   K
	Value V
}

// Table is entries in ascending order of their keys. The zero value is empty.
type Table[K Key, V any] struct {
	// Entries has the highest key in the stride of places past its length.
	Entries []Entry[K, V]
	// buckets[b] counts the keys below first + b<<shift.
	buckets []uint32
	first   K
	shift   uint8
}

// stride is how many keys are compared at once, without a branch.
const stride = 4

// MakeEntries returns an empty list with room for count entries, for NewTable.
func MakeEntries[K Key, V any](a *arena.Arena, count int) []Entry[K, V] {
	return arena.Make[Entry[K, V]](a, count+stride)[:0]
}

// NewTable indexes entries, which came from MakeEntries.
func NewTable[K Key, V any](a *arena.Arena, entries []Entry[K, V]) Table[K, V] {
	t := Table[K, V]{Entries: entries}
	for i := range stride {
		entries[:len(entries)+stride][len(entries)+i].Key = ^K(0)
	}
	if len(entries) < stride {
		return t
	}
	t.first = entries[0].Key
	spread := uint64(entries[len(entries)-1].Key - t.first)
	shift := bits.Len64(spread/uint64(len(entries))) & 63
	buckets := arena.Make[uint32](a, int(spread>>shift)+2)
	for i := range entries {
		buckets[uint64(entries[i].Key-t.first)>>shift+1] = uint32(i + 1)
	}
	below := uint32(0)
	for b, count := range buckets {
		below = max(below, count)
		buckets[b] = below
	}
	t.buckets, t.shift = buckets, uint8(shift)
	return t
}

// Find returns the position of the last entry whose key is at or below key, or -1.
func (t *Table[K, V]) Find(key K) int { return t.FindFrom(t.Guess(key), key) }

// Guess is the first half of Find: the number of entries that are certainly below key. Between
// the halves, a caller with many keys can have all their entries fetched from memory at once.
func (t *Table[K, V]) Guess(key K) int {
	if len(t.buckets) == 0 || key < t.first {
		return 0
	}
	return int(t.buckets[min(uint64(key-t.first)>>(t.shift&63), uint64(len(t.buckets)-1))])
}

// FindFrom is the second half of Find.
func (t *Table[K, V]) FindFrom(guess int, key K) int {
	if guess >= len(t.Entries) {
		return len(t.Entries) - 1
	}
	next := t.Entries[guess : guess+stride]
	if next[3].Key <= key {
		return t.search(guess, key)
	}
	return guess - 1 + one(next[0].Key <= key) + one(next[1].Key <= key) + one(next[2].Key <= key)
}

func one(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// search serves a crowded bucket.
func (t *Table[K, V]) search(low int, key K) int {
	high := len(t.Entries)
	if b := uint64(key-t.first)>>(t.shift&63) + 1; b > 0 && b < uint64(len(t.buckets)) {
		high = int(t.buckets[b])
	}
	for low < high {
		if middle := (low + high) / 2; t.Entries[middle].Key <= key {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low - 1
}

// Prefetch reads the keys that FindFrom will compare.
func (t *Table[K, V]) Prefetch(sink *prefetch.Sink, guess int) {
	if guess < len(t.Entries) {
		next := t.Entries[guess : guess+stride]
		prefetch.Line(sink, &next[0])
		prefetch.Line(sink, &next[stride-1])
	}
}
