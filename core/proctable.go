package core

import (
	"cmp"
	"math"
	"sync/atomic"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/index"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// scopeMap gives each key of a unit the scope that answers for it.
type scopeMap struct{ index.Table[uint32, int32] }

type keyedOwner = index.Entry[uint32, int32]

const noOwner = -1

func (m *scopeMap) at(key uint32) int32 {
	if i := m.Find(key); i >= 0 {
		return m.Entries[i].Value
	}
	return noOwner
}

// mapScopes builds a map from the workspace's spans.
func (o *Object) mapScopes(u *unit, w *workspace) scopeMap {
	for part, owner := range u.clip(w.flatten()) {
		if last := len(w.owners) - 1; last >= 0 && w.owners[last].Key == part.key {
			w.owners = w.owners[:last]
		}
		w.owners = append(w.owners, keyedOwner{Key: part.key, Value: int32(owner)}, keyedOwner{Key: part.keyOf(part.End), Value: noOwner})
	}
	owners := append(index.MakeEntries[uint32, int32](&o.arena, len(w.owners)), w.owners...)
	return scopeMap{index.NewTable(&o.arena, owners)}
}

// procTable is the procedures of a unit.
type procTable struct {
	scopeMap
	procs []procedure
}

type procedure struct {
	name       atomic.Pointer[interned]
	inlines    atomic.Pointer[inlineTable]
	hasInlines bool
	ref        model.ScopeRef
	entry      uint64
}

// maxUnitProcs is what a Proc has room for.
const maxUnitProcs = 1 << 20

func (o *Object) procTable(u *unit) *procTable {
	if !u.procs.Filled() {
		u.procs.Fill(func() (procTable, error) { return o.decodeProcs(u) })
	}
	return &u.procs.Value
}

func (o *Object) decodeProcs(u *unit) (procTable, error) {
	if err := o.beginDecoding(); err != nil {
		return procTable{}, err
	}
	w := takeWorkspace()
	defer w.giveBack()
	err := u.source.ReadProcedures(&w.scopes)
	if len(w.scopes.Scopes) > maxUnitProcs {
		return procTable{}, status.Errorf(status.ObjectInvalid, "a unit is past the limit of %d procedures", maxUnitProcs)
	}
	procs := arena.Make[procedure](&o.arena, len(w.scopes.Scopes))
	for i, scope := range w.scopes.Scopes {
		procs[i].ref, procs[i].entry, procs[i].hasInlines = scope.Ref, scope.Entry, scope.HasInlines
	}
	for _, r := range w.scopes.Ranges {
		w.spans = append(w.spans, index.Tightest(r.Start, r.End, uint32(r.Scope)))
	}
	w.sorter.Sort(w.spans)
	o.preferSurvivors(u, procs, w.spans)
	return procTable{o.mapScopes(u, w), procs}, err
}

// inlineTable is the calls inlined into one procedure.
type inlineTable struct {
	scopeMap
	calls []inlinedCall
	// failure is the status of a table that could be read only in part.
	failure status.Code
}

type inlinedCall struct {
	name   atomic.Pointer[interned]
	ref    model.ScopeRef
	parent int32
	site   row
}

// inlineTable takes no lock: two threads seldom meet at one procedure, and then one table is lost.
func (o *Object) inlineTable(u *unit, p *procedure) *inlineTable {
	if table := p.inlines.Load(); table != nil {
		return table
	}
	table := arena.New[inlineTable](&o.arena)
	table.failure = status.Of(o.decodeInlines(u, p, table))
	p.inlines.Store(table)
	return table
}

func (o *Object) decodeInlines(u *unit, p *procedure, table *inlineTable) error {
	if err := o.beginDecoding(); err != nil {
		return err
	}
	w := takeWorkspace()
	defer w.giveBack()
	err := u.source.ReadInlines(p.ref, &w.scopes)
	table.calls = arena.Make[inlinedCall](&o.arena, len(w.scopes.Scopes))
	// The deepest call wins, so ranks count down from the outermost.
	ranks := reserve(w.ranks, len(table.calls))
	for i, scope := range w.scopes.Scopes {
		call := &table.calls[i]
		call.ref, call.parent = scope.Ref, scope.Parent
		call.site = row{line: scope.CallLine, file: scope.CallFile, column: narrow(scope.CallColumn)}
		if ranks = append(ranks, math.MaxUint32); scope.Parent >= 0 {
			ranks[i] = ranks[scope.Parent] - 1
		}
	}
	for _, r := range w.scopes.Ranges {
		w.spans = append(w.spans, index.Span{Start: r.Start, End: r.End, Rank: ranks[r.Scope], Value: uint32(r.Scope)})
	}
	w.ranks = ranks
	table.scopeMap = o.mapScopes(u, w)
	return err
}

// callName returns nil for a call whose name is unknown.
func (o *Object) callName(u *unit, call *inlinedCall) *interned {
	if name := call.name.Load(); name != nil {
		return name
	}
	if o.beginDecoding() != nil {
		return nil
	}
	recorded, _ := u.source.Name(call.ref)
	name := o.intern(recorded.Text)
	call.name.Store(name)
	return name
}

// procedureName prefers the name in the debugging information. The symbol at the entry supplies
// what that lacks: any name at all, or the qualifiers that GCC leaves off a local C++ function.
func (o *Object) procedureName(u *unit, p *procedure) (*interned, error) {
	if name := p.name.Load(); name != nil {
		return name, nil
	}
	if err := o.beginDecoding(); err != nil {
		return nil, err
	}
	recorded, err := u.source.Name(p.ref)
	text := recorded.Text
	if text == "" || recorded.Unqualified {
		text = cmp.Or(o.nameFromSymbols(p.entry, text), text)
	}
	if text == "" && err != nil {
		return nil, err
	}
	name := o.intern(text)
	p.name.Store(name)
	return name, nil
}
