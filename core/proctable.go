package core

import (
	"cmp"
	"math"
	"math/bits"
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

func (m *scopeMap) at(key uint32) int32 { return m.atFrom(int32(m.Guess(key)), key) }

func (m *scopeMap) atFrom(guess int32, key uint32) int32 {
	if i := m.FindFrom(int(guess), key); i >= 0 {
		return m.Entries[i].Value
	}
	return noOwner
}

// mapScopes builds a map from the workspace's spans.
func (o *Object) mapScopes(u *unit, w *workspace) scopeMap {
	for part, owner := range o.rangesOf(u).clip(w.flatten()) {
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
	name nameSlot
	// inlined has a bit for each stretch of keys, modulo 64, that may have inlined code. It spares
	// most lookups the inline table.
	inlined     atomic.Uint64
	stretchBits uint8
	// symbol names the symbolSize bytes from entry, once a stack trace has asked.
	symbolSize atomic.Uint32
	symbol     nameSlot
	entry      uint64
	inlines    atomic.Pointer[inlineTable]
	ref        model.ScopeRef
}

func (p *procedure) stretch(key uint32) uint32 { return key >> (p.stretchBits % 32) }

func (p *procedure) mayInline(key uint32) bool { return p.inlined.Load()>>(p.stretch(key)%64)&1 != 0 }

// inlinedStretches returns what a table makes of p.inlined.
func (p *procedure) inlinedStretches(table *inlineTable) (mask uint64) {
	for i, owner := range table.Entries {
		if owner.Value != noOwner {
			first, last := p.stretch(owner.Key), p.stretch(table.Entries[i+1].Key-1)
			mask |= bits.RotateLeft64(uint64(2)<<min(last-first, 63)-1, int(first%64))
		}
	}
	return mask
}

// maxUnitProcs is what a Proc and a line table's note have room for.
const maxUnitProcs = index.NoteLimit

func (o *Object) procTable(u *unit) *procTable {
	if !u.procs.Filled() {
		u.procs.Fill(func() (procTable, error) { return o.decodeProcs(u) })
		u.link()
	}
	return &u.procs.Value
}

// link notes the procedures in the line table, which spares most lookups a search for them.
func (u *unit) link() {
	if !u.lines.Filled() || !u.procs.Filled() || u.linked.Swap(true) {
		return
	}
	owners := u.procs.Value.Entries
	for i, owner := range owners {
		if owner.Value != noOwner {
			u.lines.Value.starts.Note(owner.Key, owners[i+1].Key, uint32(owner.Value))
		}
	}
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
		if procs[i].ref, procs[i].entry = scope.Ref, scope.Entry; scope.HasInlines {
			procs[i].inlined.Store(math.MaxUint64)
		}
	}
	for _, r := range w.scopes.Ranges {
		procs[r.Scope].stretchBits = max(procs[r.Scope].stretchBits, uint8(bits.Len32(uint32(r.Size())/64)))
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
	name   nameSlot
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
	if p.inlines.Store(table); table.failure == status.OK {
		p.inlined.Store(p.inlinedStretches(table))
	}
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
		call.site = row{place{scope.CallLine, scope.CallFile}, detail{column: narrow(scope.CallColumn)}}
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

// namedCalls holds some calls that have their names, by ref. Most calls are to a few functions.
type namedCalls [251]atomic.Pointer[inlinedCall]

// callName returns nil for a call whose name is unknown.
func (o *Object) callName(u *unit, call *inlinedCall) *interned {
	if name := call.name.Load(); name != nil {
		return name
	}
	named, _ := u.named.Get(func() (*namedCalls, error) { return arena.New[namedCalls](&o.arena), nil })
	slot := &named[call.ref%model.ScopeRef(len(named))]
	if twin := slot.Load(); twin != nil && twin.ref == call.ref {
		call.name.Store(twin.name.Load())
		return call.name.Load()
	}
	if o.beginDecoding() != nil {
		return nil
	}
	recorded, _ := u.source.Name(call.ref)
	name := o.intern(recorded.Text)
	call.name.Store(name)
	slot.Store(call)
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
