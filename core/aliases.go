package core

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/index"
	"libstuwx/core/internal/model"
)

// addressedSymbols is the symbols that stand for addresses, in order.
type addressedSymbols struct {
	index.Table[uint64, aliasRun]
	table *symbolTable
	// symbols has each run in table order. Ranking reads names, and so waits until a run is asked
	// for; it then goes to the same part of ranked.
	symbols, ranked []uint32
	ranking         *sync.Mutex
}

// aliasRun is the part of symbols that stands at one address.
type aliasRun struct {
	first, limit uint32
	isRanked     atomic.Bool
}

func (r *aliasRun) awaitsRanking() bool { return r.limit-r.first > 1 && !r.isRanked.Load() }

// aliases returns the symbols of an entry, the preferred one first.
func (a *addressedSymbols) aliases(i int) []uint32 {
	run := &a.Entries[i].Value
	if run.limit-run.first == 1 {
		return a.symbols[run.first:run.limit]
	}
	if run.awaitsRanking() {
		a.rank(run)
	}
	return a.ranked[run.first:run.limit]
}

func (a *addressedSymbols) rank(run *aliasRun) {
	a.ranking.Lock()
	defer a.ranking.Unlock()
	if run.isRanked.Load() {
		return
	}
	w := takeWorkspace()
	defer w.giveBack()
	for _, symbol := range a.symbols[run.first:run.limit] {
		w.spans = append(w.spans, index.Span{Rank: a.table.aliasRank(int(symbol)), Value: symbol})
	}
	slices.SortStableFunc(w.spans, func(a, b index.Span) int { return cmp.Compare(a.Rank, b.Rank) })
	for i, alias := range w.spans {
		a.ranked[int(run.first)+i] = alias.Value
	}
	run.isRanked.Store(true)
}

// aliasesAt returns the symbols whose value is exactly address.
func (a *addressedSymbols) aliasesAt(address uint64) []uint32 {
	if i := a.Find(address); i >= 0 && a.Entries[i].Key == address {
		return a.aliases(i)
	}
	return nil
}

func (o *Object) addressedSymbols() (*addressedSymbols, error) {
	cell := &o.symbols.byAddress
	if !cell.Filled() {
		cell.Fill(o.sortSymbols)
	}
	return &cell.Value, cell.Err
}

func (o *Object) sortSymbols() (a addressedSymbols, err error) {
	t, err := o.symbolTable()
	if err == nil {
		err = o.unchanged()
	}
	if err != nil {
		return a, err
	}
	w := takeWorkspace()
	defer w.giveBack()
	w.spans = reserve(w.spans, len(t.records))
	for i, s := range t.records {
		if s.Flags&model.Located != 0 {
			w.spans = append(w.spans, index.Span{Start: s.Value, Value: uint32(i)})
		}
	}
	w.sorter.Sort(w.spans)
	runs := index.MakeEntries[uint64, aliasRun](&o.arena, len(w.spans))
	a.table, a.ranking, a.ranked = t, new(sync.Mutex), arena.Make[uint32](&o.arena, len(w.spans))
	a.symbols = arena.Make[uint32](&o.arena, len(w.spans))[:0]
	for aliases := range index.SameStart(w.spans) {
		runs = runs[:len(runs)+1]
		run := &runs[len(runs)-1]
		run.Key, run.Value.first, run.Value.limit = aliases[0].Start, uint32(len(a.symbols)), uint32(len(a.symbols)+len(aliases))
		for _, alias := range aliases {
			a.symbols = append(a.symbols, alias.Value)
		}
	}
	a.Table = index.NewTable(&o.arena, runs)
	return a, nil
}

// aliasRank orders the symbols at one address, lowest first, by these faults in order of weight.
func (t *symbolTable) aliasRank(index int) (rank uint32) {
	s := t.records[index]
	_, old := t.version(index)
	name, _ := t.Name(index)
	for _, fault := range [...]bool{
		s.Flags&model.Label != 0, s.Extent == 0, !t.isExternal(index), s.Flags&model.Weak != 0, old, isReserved(name),
	} {
		if rank <<= 1; fault {
			rank++
		}
	}
	return rank
}

// isReserved recognises the names that a C library uses inside, beside its public ones.
func isReserved(name string) bool { return strings.HasPrefix(name, "__") }
