package libuwx

// #include "env.h"
import "C"

import (
	"math/bits"

	"libstuwx/capi/internal/boundary"
	"libstuwx/core"
	"libstuwx/internal/prefetch"
)

// stringCopies leads from the address of one of an object's strings to its copy in a pool. It is
// asked three times for each frame, where a Go map would take as long as the lookup itself.
type stringCopies struct {
	slots      []stringCopy
	count      int
	pool       stringPool
	poolSerial uint64
	sink       prefetch.Sink
}

type stringCopy struct{ original, copied uintptr }

// usePoolOf comes before handOut. It reports false if there is no memory for a pool.
func (c *stringCopies) usePoolOf(env *C.struct_uwx_env) bool {
	if env.strings != nil && c.poolSerial == uint64(env.strings.serial) {
		return true
	}
	pool, ok := poolOf(env)
	if ok {
		*c = stringCopies{slots: make([]stringCopy, 64), pool: pool, poolSerial: uint64(pool.serial)}
	}
	return ok
}

// handOut stores the pool's copy of text, and reports false if there is no memory for that.
func (c *stringCopies) handOut(text string, output *C.uintptr_t) bool {
	*output = 0
	return text == "" || c.handOutCopy(text, output)
}

func (c *stringCopies) handOutCopy(text string, output *C.uintptr_t) bool {
	copied := c.probe(boundary.Borrowed(text)).copied
	if copied == 0 {
		copied = c.add(text)
	}
	*output = C.uintptr_t(copied)
	return copied != 0
}

// fetchCopies lets the cache misses of handing out a whole chain overlap.
func (c *stringCopies) fetchCopies(frames []core.Frame) {
	for i := range frames {
		prefetch.Line(&c.sink, &c.slots[c.home(boundary.Borrowed(frames[i].RawName))])
		prefetch.Line(&c.sink, &c.slots[c.home(boundary.Borrowed(frames[i].File))])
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

func (c *stringCopies) add(text string) uintptr {
	copied := c.pool.keep(text)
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
	*c.probe(boundary.Borrowed(text)) = stringCopy{boundary.Borrowed(text), copied}
	return copied
}
