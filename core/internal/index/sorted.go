// Package index finds what holds an address: it turns overlapping ranges into disjoint ones, and
// searches sorted keys through a direct index on their high bits.
package index

import (
	"math/bits"

	"libstuwx/core/internal/arena"
)

// Key is an address, or a unit's shorter stand-in for one.
type Key interface{ uint32 | uint64 }

// Sorted is a list of ascending keys. The zero value is an empty list.
type Sorted[K Key] struct {
	Keys []K
	// buckets[b] counts the keys below first + b<<shift.
	buckets []uint32
	first   K
	shift   uint8
}

const (
	keysPerBucket = 2
	// scanLimit is the number of keys up to which counting them beats halving them.
	scanLimit = 8
)

// NewSorted indexes keys, which it keeps.
func NewSorted[K Key](a *arena.Arena, keys []K) Sorted[K] {
	s := Sorted[K]{Keys: keys}
	if len(keys) <= scanLimit {
		return s
	}
	s.first = keys[0]
	spread := uint64(keys[len(keys)-1] - s.first)
	s.shift = uint8(bits.Len64(spread / uint64(len(keys)/keysPerBucket)))
	s.buckets = arena.Make[uint32](a, int(spread>>s.shift)+2)
	for _, key := range keys {
		s.buckets[uint64(key-s.first)>>(s.shift&63)+1]++
	}
	total := uint32(0)
	for b, count := range s.buckets {
		total += count
		s.buckets[b] = total
	}
	return s
}

// Find returns the position of the last key at or below key, or -1.
func (s *Sorted[K]) Find(key K) int {
	low, high := 0, len(s.Keys)
	if key < s.first {
		return -1
	}
	if b := uint64(key-s.first) >> (s.shift & 63); len(s.buckets) > 0 {
		if b >= uint64(len(s.buckets)-1) {
			return high - 1
		}
		low, high = int(s.buckets[b]), int(s.buckets[b+1])
	}
	for high-low > scanLimit {
		if middle := (low + high) / 2; s.Keys[middle] <= key {
			low = middle + 1
		} else {
			high = middle
		}
	}
	for _, candidate := range s.Keys[low:high] {
		if candidate <= key {
			low++
		}
	}
	return low - 1
}
