package symtab

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/index"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// addressedSymbols is the symbols that stand for addresses, in order.
type addressedSymbols struct {
	index.Table[uint64, aliasRun]
	table *table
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
	list := index.TakeSpanList(int(run.limit - run.first))
	defer list.GiveBack()
	for _, symbol := range a.symbols[run.first:run.limit] {
		list.Add(index.Span{Rank: a.table.aliasRank(int(symbol)), Value: symbol})
	}
	slices.SortStableFunc(list.Spans, func(a, b index.Span) int { return cmp.Compare(a.Rank, b.Rank) })
	for i, alias := range list.Spans {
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

func (x *Index) addressed() (*addressedSymbols, error) { return x.byAddress.Ref(x.sortSymbols) }

func (x *Index) sortSymbols() (a addressedSymbols, err error) {
	t, err := x.readableTable()
	if err != nil {
		return a, err
	}
	list := index.TakeSpanList(len(t.records))
	defer list.GiveBack()
	for i, s := range t.records {
		if s.Flags&model.Located != 0 {
			list.Add(index.Span{Start: s.Value, Value: uint32(i)})
		}
	}
	list.Sort()
	runs := index.MakeEntries[uint64, aliasRun](&x.store.Arena, len(list.Spans))
	a.table, a.ranking, a.ranked = t, new(sync.Mutex), arena.Make[uint32](&x.store.Arena, len(list.Spans))
	a.symbols = arena.Make[uint32](&x.store.Arena, len(list.Spans))[:0]
	for aliases := range index.SameStart(list.Spans) {
		runs = runs[:len(runs)+1]
		run := &runs[len(runs)-1]
		run.Key, run.Value.first, run.Value.limit = aliases[0].Start, uint32(len(a.symbols)), uint32(len(a.symbols)+len(aliases))
		for _, alias := range aliases {
			a.symbols = append(a.symbols, alias.Value)
		}
	}
	a.Table = index.NewTable(&x.store.Arena, runs)
	return a, nil
}

// Nearest returns the nearest symbol at or below an address and not below floor, whether or not
// the symbol reaches that far, and the distance from it.
func (x *Index) Nearest(address, floor uint64) (symbol int, offset uint64, err error) {
	a, err := x.addressed()
	if err != nil {
		return 0, 0, err
	}
	i := a.Find(address)
	if i < 0 || a.Entries[i].Key < floor {
		return 0, 0, status.InvalidAddr
	}
	if a.Entries[i].Value.awaitsRanking() {
		if err := x.store.Unchanged(); err != nil {
			return 0, 0, err
		}
	}
	symbol = int(a.aliases(i)[0])
	if a.table.records[symbol].Flags&model.Code != 0 {
		address = x.layout.InstructionAt(address)
	}
	return symbol, max(address, a.Entries[i].Key) - a.Entries[i].Key, nil
}

// ConstantAround returns the variable in the text segment that holds address.
func (x *Index) ConstantAround(address uint64) (symbol int, start uint64, ok bool) {
	a, _ := x.addressed()
	if i := a.Find(address); i >= 0 && x.layout.Text.Contains(address) {
		for _, symbol := range a.aliases(i) {
			if s := a.table.records[symbol]; address-s.Value < s.Extent {
				return int(symbol), s.Value, true
			}
		}
	}
	return 0, 0, false
}

// aliasRank orders the symbols at one address, lowest first, by these faults in order of weight.
func (t *table) aliasRank(index int) (rank uint32) {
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
