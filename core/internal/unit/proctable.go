package unit

import (
	"math"
	"math/bits"
	"sync/atomic"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/index"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/store"
	"libstuwx/core/status"
)

// scopeMap gives each key of a unit the scope that answers for it.
type scopeMap struct{ index.Table[uint32, int32] }

type keyedOwner = index.Entry[uint32, int32]

const noOwner = -1

func (m *scopeMap) at(key uint32) int32 { return m.atFrom(int32(m.Guess(key)), key) }

func (m *scopeMap) atFrom(guess int32, key uint32) int32 {
	if i := m.FindFrom(int(guess), key); i >= 0 {
		return m.Entries[i].Value
	}
	return noOwner
}

// mapScopes builds a map from the workspace's spans.
func (u *Unit) mapScopes(w *workspace) scopeMap {
	for part, owner := range u.Ranges().clip(w.Flatten()) {
		if last := len(w.owners) - 1; last >= 0 && w.owners[last].Key == part.key {
			w.owners = w.owners[:last]
		}
		w.owners = append(w.owners, keyedOwner{Key: part.key, Value: int32(owner)}, keyedOwner{Key: part.KeyOf(part.End), Value: noOwner})
	}
	owners := append(index.MakeEntries[uint32, int32](&u.object.Store.Arena, len(w.owners)), w.owners...)
	return scopeMap{index.NewTable(&u.object.Store.Arena, owners)}
}

// procTable is the procedures of a unit.
type procTable struct {
	scopeMap
	procs []procedure
}

type procedure struct {
	name store.NameSlot
	// inlined has a bit for each stretch of keys that may have inlined code; see mayInline.
	inlined     atomic.Uint64
	stretchBits uint8
	// isPlain is set, before name, if no flags can change that.
	isPlain bool
	// symbol names the symbolSize bytes from entry, once a stack trace has asked.
	symbolSize atomic.Uint32
	symbol     store.NameSlot
	entry      uint64
	inlines    atomic.Pointer[inlineTable]
	ref        model.ScopeRef
}

// MaxProcs is what a line table's note has room for.
const MaxProcs = index.NoteLimit

func (u *Unit) procTable() *procTable {
	t, _ := u.procs.Ref(u.decodeProcs)
	u.link()
	return t
}

// link notes the procedures in the line table, which spares most lookups a search for them.
func (u *Unit) link() {
	lines, procs := u.lines.Peek(), u.procs.Peek()
	if lines == nil || procs == nil || u.linked.Load() || u.linked.Swap(true) {
		return
	}
	for i, owner := range procs.Entries {
		if owner.Value != noOwner {
			lines.starts.Note(owner.Key, procs.Entries[i+1].Key, uint32(owner.Value))
		}
	}
}

func (u *Unit) decodeProcs() (procTable, error) {
	if err := u.object.Store.BeginDecoding(); err != nil {
		return procTable{}, err
	}
	w := takeWorkspace()
	defer w.giveBack()
	err := u.source.ReadProcedures(&w.scopes)
	if len(w.scopes.Scopes) > MaxProcs {
		return procTable{}, status.Errorf(status.ObjectInvalid, "a unit is past the limit of %d procedures", MaxProcs)
	}
	procs := arena.Make[procedure](&u.object.Store.Arena, len(w.scopes.Scopes))
	for i, scope := range w.scopes.Scopes {
		if procs[i].ref, procs[i].entry = scope.Ref, scope.Entry; scope.HasInlines {
			procs[i].inlined.Store(math.MaxUint64)
		}
	}
	for _, r := range w.scopes.Ranges {
		procs[r.Scope].stretchBits = max(procs[r.Scope].stretchBits, uint8(bits.Len32(uint32(r.Size())/64)))
		w.Add(index.Tightest(r.Start, r.End, uint32(r.Scope)))
	}
	u.preferSurvivors(procs, w.Sort())
	u.view.owners = arena.Place(&u.object.Store.Arena, u.mapScopes(w))
	u.view.procs.Store(procs)
	return procTable{*u.view.owners, procs}, err
}
