// Package lazy computes a value on first use, and keeps it or its error.
package lazy

import (
	"sync"
	"sync/atomic"
)

// Cell holds one such value. Once it is filled, reading it takes no lock.
type Cell[T any] struct {
	filled atomic.Bool
	mu     sync.Mutex
	value  T
	err    error
}

// Get returns what fill returned the first time. If fill panics, the next call tries again.
func (c *Cell[T]) Get(fill func() (T, error)) (T, error) {
	value, err := c.Ref(fill)
	return *value, err
}

// Ref is Get for a value that is used in place. The pointer is never nil.
func (c *Cell[T]) Ref(fill func() (T, error)) (*T, error) {
	if !c.filled.Load() {
		c.fill(fill)
	}
	return &c.value, c.err
}

// Peek returns the value, or nil if the cell has yet to be filled.
func (c *Cell[T]) Peek() *T {
	if c.filled.Load() {
		return &c.value
	}
	return nil
}

// Err returns the error that the cell was filled with, or nil if it has yet to be filled.
func (c *Cell[T]) Err() error {
	if c.filled.Load() {
		return c.err
	}
	return nil
}

func (c *Cell[T]) fill(fill func() (T, error)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.filled.Load() {
		c.value, c.err = fill()
		c.filled.Store(true)
	}
}

// Map has a cell for each key. The zero value is ready.
type Map[K comparable, V any] struct {
	mu    sync.Mutex
	byKey map[K]*Cell[V]
}

// At returns the cell of a key.
func (m *Map[K, V]) At(key K) *Cell[V] {
	m.mu.Lock()
	defer m.mu.Unlock()
	cell := m.byKey[key]
	if cell == nil {
		if cell = new(Cell[V]); m.byKey == nil {
			m.byKey = map[K]*Cell[V]{}
		}
		m.byKey[key] = cell
	}
	return cell
}
