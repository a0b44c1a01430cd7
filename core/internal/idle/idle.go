// Package idle keeps buffers for use again, so that decoding makes no garbage.
package idle

import "sync"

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
