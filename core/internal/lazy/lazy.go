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
	Value  T
	Err    error
}

// Filled reports whether Value and Err may be read.
func (c *Cell[T]) Filled() bool { return c.filled.Load() }

// Get returns what fill returned the first time. If fill panics, the next call tries again.
func (c *Cell[T]) Get(fill func() (T, error)) (T, error) {
	if !c.Filled() {
		c.Fill(fill)
	}
	return c.Value, c.Err
}

// Fill is the slow half of Get, for callers that read the fields in place.
func (c *Cell[T]) Fill(fill func() (T, error)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.Filled() {
		c.Value, c.Err = fill()
		c.filled.Store(true)
	}
}
