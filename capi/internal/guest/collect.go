package guest

// #include "collect.h"
import "C"

import (
	"math/bits"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
)

// Left to itself the runtime would collect inside signal handlers. So the gate collects, at the end of
// a call, and gives the memory back at once.
const (
	// leastGarbage is worth a collection, unless the live heap is over twice as large.
	leastGarbage = 4 << 20
	// reluctance is how many times more garbage a call that may come from a signal handler lets lie.
	reluctance = 8
	// leastHeapLimit is where the runtime collects even so, for one call that makes much garbage.
	// host_startup.c starts it with this limit.
	leastHeapLimit = 512 << 20
)

var collector struct {
	sync.Mutex
	sample    [1]metrics.Sample
	live      uint64 // after the last collection
	heapLimit uint64
	// settled is the live heap after the last collection that followed a close. What has come to
	// life since may belong to the next object that is closed.
	settled     uint64
	hasGrown    atomic.Bool
	followClose atomic.Bool
}

// NoteClose has the heap looked at as the current call ends, since there may be no other.
func NoteClose() {
	hasGrown := collector.hasGrown.Load()
	collector.followClose.Store(hasGrown)
	C.look_at_heap_soon(C.bool(hasGrown))
}

// limitHeap keeps the runtime's own threshold well above the live heap.
func limitHeap() {
	if limit := uint64(4) << bits.Len64(collector.live); limit > max(leastHeapLimit, collector.heapLimit) {
		collector.heapLimit = limit
		debug.SetMemoryLimit(int64(limit))
	}
}

// heapInUse counts live objects and garbage.
func heapInUse() uint64 {
	collector.sample[0].Name = "/memory/classes/heap/objects:bytes"
	metrics.Read(collector.sample[:])
	return collector.sample[0].Value.Uint64()
}

//export go_collect_garbage
func go_collect_garbage(mayBeInHandler C.int) {
	if !collector.TryLock() {
		return
	}
	defer collector.Unlock()
	tolerated := max(leastGarbage, collector.live/2)
	if mayBeInHandler != 0 {
		tolerated *= reluctance
	}
	followsClose := collector.followClose.Swap(false) && mayBeInHandler == 0
	if !followsClose && heapInUse() < collector.live+tolerated {
		return
	}
	// It yields often, which costs a caller's own goroutine two switches of fiber each time.
	var collecting sync.WaitGroup
	collecting.Go(debug.FreeOSMemory)
	collecting.Wait()
	collector.live = heapInUse()
	if followsClose || collector.live < collector.settled {
		collector.settled = collector.live
	}
	collector.hasGrown.Store(collector.live >= collector.settled+leastGarbage)
	limitHeap()
}
