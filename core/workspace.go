package core

import (
	"sync"

	"libstuwx/core/internal/index"
	"libstuwx/core/internal/model"
)

// workspace is the buffers in which a table takes shape before it is copied to the arena. They
// are used again and again, so that decoding makes no garbage.
type workspace struct {
	lines       model.Lines
	scopes      model.Scopes
	sorter      index.Sorter
	spans, flat []index.Span
	owners      []keyedOwner
	ranks, keys []uint32
	wide        []row
}

// idle keeps values for use again. Unlike a sync.Pool it keeps them over a collection.
type idle[T any] struct {
	mu   sync.Mutex
	list []*T
}

func (i *idle[T]) take() *T {
	i.mu.Lock()
	defer i.mu.Unlock()
	last := len(i.list) - 1
	if last < 0 {
		return new(T)
	}
	value := i.list[last]
	i.list = i.list[:last]
	return value
}

func (i *idle[T]) put(value *T) {
	i.mu.Lock()
	defer i.mu.Unlock()
	i.list = append(i.list, value)
}

var idleWorkspaces idle[workspace]

// maxIdleEntries keeps one huge unit from holding on to its buffers for ever.
const maxIdleEntries = 1 << 18

func takeWorkspace() *workspace { return idleWorkspaces.take() }

func (w *workspace) giveBack() {
	if max(len(w.lines.Rows), cap(w.spans), cap(w.scopes.Scopes)) <= maxIdleEntries {
		w.clear()
		idleWorkspaces.put(w)
	}
}

func (w *workspace) clear() {
	w.lines = model.Lines{Rows: w.lines.Rows[:0], Sequences: w.lines.Sequences[:0]}
	w.scopes.Scopes, w.scopes.Ranges = w.scopes.Scopes[:0], w.scopes.Ranges[:0]
	w.spans, w.flat, w.owners, w.wide = w.spans[:0], w.flat[:0], w.owners[:0], w.wide[:0]
}

// flatten returns the disjoint pieces that the spans win.
func (w *workspace) flatten() []index.Span {
	w.sorter.Sort(w.spans)
	w.flat = w.sorter.Flatten(w.flat[:0], w.spans)
	return w.flat
}

// reserve returns an empty buffer with room for n values, whose unused pages stay untouched.
func reserve[T any](buffer []T, n int) []T {
	if cap(buffer) < n {
		return make([]T, 0, max(n, 2*cap(buffer)))
	}
	return buffer[:0]
}
