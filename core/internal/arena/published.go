package arena

import (
	"sync/atomic"
	"unsafe"
)

// Published is a slice that other threads, and C, read without a lock. It may only grow. The count
// is stored last, so whoever sees it also sees all that was written before.
type Published[T any] struct {
	count atomic.Int64
	first atomic.Pointer[T]
}

// Store takes values that lie in an arena.
func (p *Published[T]) Store(values []T) {
	p.first.Store(unsafe.SliceData(values))
	p.count.Store(int64(len(values)))
}

// Load returns the values stored last.
func (p *Published[T]) Load() []T {
	count := p.count.Load()
	return unsafe.Slice(p.first.Load(), count)
}

// Place returns a copy of value in the arena.
func Place[T any](a *Arena, value T) *T {
	placed := New[T](a)
	*placed = value
	return placed
}
