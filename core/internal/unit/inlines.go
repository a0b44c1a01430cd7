package unit

import (
	"math"
	"math/bits"
	"sync/atomic"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/idle"
	"libstuwx/core/internal/index"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/store"
)

// inlineTable is the calls inlined into one procedure.
type inlineTable struct {
	scopeMap
	calls []inlinedCall
	// failure is why the table could be read only in part.
	failure store.Failure
}

type inlinedCall struct {
	name   store.NameSlot
	ref    model.ScopeRef
	parent int32
	// place and column are where the call was made.
	place  place
	column uint32
}

// A procedure's keys are cut into stretches, of a length that gives it about 64. It has a bit for
// each, modulo 64, that may hold inlined code, which spares most lookups the inline table.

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

// inlineTable takes no lock: two threads seldom meet at one procedure, and then one table is lost.
func (u *Unit) inlineTable(p *procedure) *inlineTable {
	if table := p.inlines.Load(); table != nil {
		return table
	}
	table := arena.New[inlineTable](&u.object.Store.Arena)
	table.failure = u.object.Store.Keep(u.decodeInlines(p, table))
	if p.inlines.Store(table); table.failure == 0 {
		p.inlined.Store(p.inlinedStretches(table))
	}
	return table
}

func (u *Unit) decodeInlines(p *procedure, table *inlineTable) error {
	if err := u.object.Store.BeginDecoding(); err != nil {
		return err
	}
	w := takeWorkspace()
	defer w.giveBack()
	err := u.source.ReadInlines(p.ref, &w.scopes)
	table.calls = arena.Make[inlinedCall](&u.object.Store.Arena, len(w.scopes.Scopes))
	// The deepest call wins, so ranks count down from the outermost.
	ranks := idle.Reserve(w.ranks, len(table.calls))
	for i, scope := range w.scopes.Scopes {
		call := &table.calls[i]
		call.ref, call.parent = scope.Ref, scope.Parent
		call.place, call.column = place{scope.CallLine, scope.CallFile}, scope.CallColumn
		if ranks = append(ranks, math.MaxUint32); scope.Parent >= 0 {
			ranks[i] = ranks[scope.Parent] - 1
		}
	}
	for _, r := range w.scopes.Ranges {
		w.Add(index.Span{Start: r.Start, End: r.End, Rank: ranks[r.Scope], Value: uint32(r.Scope)})
	}
	w.ranks = ranks
	table.scopeMap = u.mapScopes(w)
	return err
}

// namedCalls holds some calls that have their names, by ref. Most calls are to a few functions.
type namedCalls [251]atomic.Pointer[inlinedCall]

// callName keeps no name that came with an error, so that each lookup meets that.
func (u *Unit) callName(call *inlinedCall) (*store.Name, error) {
	if name := call.name.Load(); name != nil {
		return name, nil
	}
	named, _ := u.named.Get(func() (*namedCalls, error) { return arena.New[namedCalls](&u.object.Store.Arena), nil })
	slot := &named[call.ref%model.ScopeRef(len(named))]
	if twin := slot.Load(); twin != nil && twin.ref == call.ref {
		call.name.Store(twin.name.Load())
		return call.name.Load(), nil
	}
	if err := u.object.Store.BeginDecoding(); err != nil {
		return nil, err
	}
	recorded, err := u.source.Name(call.ref)
	if err != nil {
		return u.object.Store.Intern(recorded.Text), err
	}
	name := u.keepName(recorded, call.ref)
	call.name.Store(name)
	slot.Store(call)
	return name, nil
}

func (u *Unit) keepName(recorded model.ScopeName, ref model.ScopeRef) *store.Name {
	if recorded.Unqualified && recorded.Text != "" {
		return u.object.Store.Unqualified(recorded.Text, ref)
	}
	return u.object.Store.Intern(recorded.Text)
}
