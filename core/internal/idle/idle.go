// Package idle keeps buffers for use again, so that decoding makes no garbage.
package idle

import (
	"sync"
	"syscall"
	"unsafe"
)

// Pool is values that nobody is using. Unlike a sync.Pool it keeps them over a collection.
type Pool[T any] struct {
	mu   sync.Mutex
	list []*T
}

// Take returns a value that was put back, or a zero one.
func (p *Pool[T]) Take() *T {
	p.mu.Lock()
	defer p.mu.Unlock()
	last := len(p.list) - 1
	if last < 0 {
		return new(T)
	}
	value := p.list[last]
	p.list[last], p.list = nil, p.list[:last]
	return value
}

// Put hands a value back.
func (p *Pool[T]) Put(value *T) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.list = append(p.list, value)
}

// MaxEntries is the longest buffer worth keeping: one huge table must not hold its own for ever.
const MaxEntries = 1 << 18

// Reserve returns an empty buffer with room for n values, whose unused pages stay untouched.
func Reserve[T any](buffer []T, n int) []T {
	if cap(buffer) < n {
		return make([]T, 0, max(n, 2*cap(buffer)))
	}
	return buffer[:0]
}

// Append is append for a buffer that may grow huge, and that nothing else refers to. The built-in
// one leaves four times the buffer's size behind as garbage.
func Append[T any](buffer []T, value T) []T {
	if len(buffer) == cap(buffer) {
		buffer = grown(buffer)
	}
	return append(buffer, value)
}

// grown is kept apart so that Append is inlined.
//
//go:noinline
func grown[T any](buffer []T) []T {
	const factor = 4 // what is not used of it is not touched either
	larger := append(make([]T, 0, max(factor*len(buffer), 1)), buffer...)
	Discard(buffer)
	return larger
}

// Discard ends the use of a buffer without pointers. If it is large, the system gets its pages back
// now, and not after some later collection.
func Discard[T any](buffer []T) {
	const large = 256 << 10
	size := cap(buffer) * int(unsafe.Sizeof(buffer[0]))
	if size < large {
		return
	}
	bytes, page := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(buffer))), size), syscall.Getpagesize()
	bytes = bytes[int(-uintptr(unsafe.Pointer(&bytes[0]))%uintptr(page)):]
	_ = syscall.Madvise(bytes[:len(bytes)/page*page], syscall.MADV_DONTNEED) // refusal only costs memory
}
