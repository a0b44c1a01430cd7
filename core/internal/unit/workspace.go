package unit

import (
	"libstuwx/core/internal/idle"
	"libstuwx/core/internal/index"
	"libstuwx/core/internal/model"
)

// workspace is the buffers in which a table takes shape before it is copied to the arena. They
// are used again and again, so that decoding makes no garbage.
type workspace struct {
	index.SpanList
	lines       model.Lines
	scopes      model.Scopes
	owners      []keyedOwner
	ranks, keys []uint32
	wide        []row
}

var idleWorkspaces idle.Pool[workspace]

func takeWorkspace() *workspace { return idleWorkspaces.Take() }

func (w *workspace) giveBack() {
	if max(len(w.lines.Rows), cap(w.Spans), cap(w.scopes.Scopes)) > idle.MaxEntries {
		w.Discard()
		idle.Discard(w.lines.Rows)
		idle.Discard(w.lines.Sequences)
		idle.Discard(w.scopes.Scopes)
		idle.Discard(w.scopes.Ranges)
		idle.Discard(w.owners)
		idle.Discard(w.keys)
		return
	}
	w.lines = model.Lines{Rows: w.lines.Rows[:0], Sequences: w.lines.Sequences[:0]}
	w.scopes.Scopes, w.scopes.Ranges = w.scopes.Scopes[:0], w.scopes.Ranges[:0]
	w.Spans, w.owners, w.wide = w.Spans[:0], w.owners[:0], w.wide[:0]
	idleWorkspaces.Put(w)
}
