// Package arena allocates an object's tables outside the Go heap, so that the collector never
// scans them and closing the object gives them back to the system at once.
//
// Arena memory may point to arena or mapped memory, never to the Go heap.
package arena

import (
	"sync"
	"syscall"
	"unsafe"
)

const (
	firstChunk = 64 << 10
	hugePage   = 2 << 20
	alignment  = 8
	headerSize = int(unsafe.Sizeof(block{}))
)

// block heads each mapping, and chains it to the one before.
type block struct {
	previous *block
	size     uintptr
}

// Arena is a set of allocations that are released together. The zero value is ready, and it is
// safe for concurrent use. When the system refuses memory, allocation panics with the errno.
type Arena struct {
	mu     sync.Mutex
	last   *block
	free   []byte
	chunks int // bytes in shared chunks so far; the next chunk doubles it
}

// Make returns n zeroed values.
func Make[T any](a *Arena, n int) []T {
	if n == 0 {
		return nil
	}
	var zero T
	return unsafe.Slice((*T)(a.allocate(n*int(unsafe.Sizeof(zero)))), n)
}

// New returns one zeroed value.
func New[T any](a *Arena) *T { return &Make[T](a, 1)[0] }

// Clone returns a copy of values.
func Clone[T any](a *Arena, values []T) []T {
	clone := Make[T](a, len(values))
	copy(clone, values)
	return clone
}

// String joins parts. A NUL follows the result in memory, so that it is also a C string.
func (a *Arena) String(parts ...string) string {
	length := 0
	for _, part := range parts {
		length += len(part)
	}
	text := Make[byte](a, length+1)[:0]
	for _, part := range parts {
		text = append(text, part...)
	}
	return unsafe.String(unsafe.SliceData(text), length)
}

// Populate has the system supply the pages of memory now, if it can. It changes no byte.
func Populate(memory []byte) {
	const populateWrite = 23 // MADV_POPULATE_WRITE, from Linux 5.14
	start := uintptr(unsafe.Pointer(unsafe.SliceData(memory)))
	before := start % uintptr(syscall.Getpagesize())
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start-before, before+uintptr(len(memory)), populateWrite)
}

// Release unmaps every allocation and leaves the arena empty.
func (a *Arena) Release() {
	a.mu.Lock()
	defer a.mu.Unlock()
	for b := a.last; b != nil; {
		previous := b.previous
		_, _, _ = syscall.RawSyscall(syscall.SYS_MUNMAP, uintptr(unsafe.Pointer(b)), b.size, 0)
		b = previous
	}
	a.last, a.free, a.chunks = nil, nil, 0
}

func (a *Arena) allocate(size int) unsafe.Pointer {
	size = (size + alignment - 1) &^ (alignment - 1)
	a.mu.Lock()
	defer a.mu.Unlock()
	if size > len(a.free) {
		chunk := min(max(a.chunks, firstChunk), hugePage)
		if size > chunk/2 {
			return unsafe.Pointer(unsafe.SliceData(a.mapBlock(size + headerSize)))
		}
		a.free = a.mapBlock(chunk)
		a.chunks += chunk
	}
	start := unsafe.Pointer(unsafe.SliceData(a.free))
	a.free = a.free[size:]
	return start
}

func (a *Arena) mapBlock(size int) []byte {
	address, _, errno := syscall.RawSyscall6(syscall.SYS_MMAP, 0, uintptr(size),
		syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON, ^uintptr(0), 0)
	if errno != 0 {
		panic(errno)
	}
	if size >= hugePage {
		// Page faults cost more than filling the pages does. Refusal only costs time.
		_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, address, uintptr(size), syscall.MADV_HUGEPAGE)
	}
	b := *(**block)(unsafe.Pointer(&address))
	*b = block{a.last, uintptr(size)}
	a.last = b
	return unsafe.Slice((*byte)(unsafe.Pointer(b)), size)[headerSize:]
}
