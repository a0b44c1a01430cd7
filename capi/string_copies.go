package main

// #include <stdint.h>
import "C"

import (
	"math/bits"

	"libstuwx/core"
)

// stringCopies leads from the address of one of an object's strings to its copy in a pool. It is
// asked three times for each frame, where a Go map would take as long as the lookup itself.
type stringCopies struct {
	slots      []stringCopy
	count      int
	poolSerial uint64
	fetched    uintptr
}

type stringCopy struct{ original, copied uintptr }

// handOut stores the pool's copy of text, and reports false if there is no memory for that.
func (c *stringCopies) handOut(pool stringPool, text string, output *C.uintptr_t) bool {
	if text == "" {
		return true
	}
	if c.poolSerial != uint64(pool.serial) {
		*c = stringCopies{slots: make([]stringCopy, 64), poolSerial: uint64(pool.serial)}
	}
	copied := c.probe(borrowed(text)).copied
	if copied == 0 {
		copied = c.add(pool, text)
	}
	*output = C.uintptr_t(copied)
	return copied != 0
}

// fetchCopies lets the cache misses of handing out a whole chain overlap.
func (c *stringCopies) fetchCopies(frames []core.Frame) {
	for i := 0; i < len(frames) && c.slots != nil; i++ {
		c.fetched += c.slots[c.home(borrowed(frames[i].RawName))].copied + c.slots[c.home(borrowed(frames[i].File))].copied
	}
}

func (c *stringCopies) home(original uintptr) uint64 {
	const goldenRatio = 0x9e3779b97f4a7c15
	i, _ := bits.Mul64(uint64(original)*goldenRatio, uint64(len(c.slots)))
	return i
}

// probe returns the slot for original, which is free if that has no copy yet.
func (c *stringCopies) probe(original uintptr) *stringCopy {
	for i := c.home(original); ; i = (i + 1) & uint64(len(c.slots)-1) {
		if slot := &c.slots[i]; slot.original == original || slot.original == 0 {
			return slot
		}
	}
}

func (c *stringCopies) add(pool stringPool, text string) uintptr {
	copied := pool.keep(text)
	if copied == 0 {
		return 0
	}
	if c.count++; c.count > len(c.slots)/2 {
		old := c.slots
		c.slots = make([]stringCopy, 2*len(old))
		for _, slot := range old {
			*c.probe(slot.original) = slot
		}
	}
	*c.probe(borrowed(text)) = stringCopy{borrowed(text), copied}
	return copied
}
