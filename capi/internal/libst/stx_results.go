package libst

// #include <stdint.h>
import "C"

import (
	"sync"
	"syscall"
	"unsafe"

	"libstuwx/capi/internal/boundary"
)

// stxResult is the blocks from malloc that one stx_free gives back. C holds the first.
type stxResult struct{ blocks [][]byte }

var liveResults struct {
	sync.Mutex
	byAddress map[uintptr]stxResult
}

// allocateIn adds a block of count values, not zeroed. It returns nil if there is no memory.
func allocateIn[T any](r *stxResult, count int) []T {
	var zero T
	block := cHeap{}.Allocate(count * int(unsafe.Sizeof(zero)))
	if block == nil {
		return nil
	}
	r.blocks = append(r.blocks, block)
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(block))), count)
}

// handOver passes the blocks to C, and returns the address that stands for them.
func (r *stxResult) handOver() C.uintptr_t {
	address := lendBytes(r.blocks[0])
	liveResults.Lock()
	defer liveResults.Unlock()
	if liveResults.byAddress == nil {
		liveResults.byAddress = map[uintptr]stxResult{}
	}
	liveResults.byAddress[uintptr(address)], r.blocks = *r, nil
	return address
}

// discard frees whatever has not been handed over.
func (r *stxResult) discard() {
	for _, block := range r.blocks {
		cHeap{}.Free(block)
	}
	r.blocks = nil
}

// handOverArray gives C a copy of values, or NULL if there are none.
func handOverArray[T any](values []T, array *C.uintptr_t, count *C.size_t) error {
	if *array, *count = 0, C.size_t(len(values)); len(values) == 0 {
		return nil
	}
	var result stxResult
	if copy(allocateIn[T](&result, len(values)), values) == 0 {
		return syscall.ENOMEM
	}
	*array = result.handOver()
	return nil
}

//export go_stx_free
func go_stx_free(address C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	liveResults.Lock()
	freed, live := liveResults.byAddress[uintptr(address)]
	delete(liveResults.byAddress, uintptr(address))
	liveResults.Unlock()
	if !live && address != 0 {
		return stStatus(syscall.EINVAL)
	}
	freed.discard()
	return 0
}
