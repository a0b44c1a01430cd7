package core

import (
	"cmp"
	"slices"
	"strings"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/index"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// Segments chooses where SymbolAt accepts an address.
type Segments int

// The segments. Text holds read-only data too, and data includes bss.
const (
	TextSegment Segments = 1 << iota
	DataSegment
)

// addressedSymbols is the symbols that stand for addresses, in order.
type addressedSymbols struct {
	index.Table[uint64, aliasRun]
	symbols []uint32
}

// aliasRun is the part of symbols that stands at one address, the preferred one first.
type aliasRun struct{ first, limit uint32 }

func (a *addressedSymbols) aliases(i int) []uint32 {
	run := a.Entries[i].Value
	return a.symbols[run.first:run.limit]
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
	a.symbols = arena.Make[uint32](&o.arena, len(w.spans))[:0]
	for aliases := range index.SameStart(w.spans) {
		if len(aliases) > 1 {
			for i := range aliases {
				aliases[i].Rank = t.aliasRank(int(aliases[i].Value))
			}
			slices.SortStableFunc(aliases, func(a, b index.Span) int { return cmp.Compare(a.Rank, b.Rank) })
		}
		run := aliasRun{uint32(len(a.symbols)), uint32(len(a.symbols) + len(aliases))}
		runs = append(runs, index.Entry[uint64, aliasRun]{Key: aliases[0].Start, Value: run})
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

// SymbolAt returns the nearest symbol at or below an address in its segment, whether or not the
// symbol reaches that far, and the distance from it.
func (o *Object) SymbolAt(address uint64, within Segments) (_ Symbol, offset uint64, err error) {
	if err := o.enter(); err != nil {
		return 0, 0, err
	}
	defer o.leave(catchFaults(), &err)
	segment, err := o.segmentAround(address, within)
	if err != nil {
		return 0, 0, err
	}
	a, err := o.addressedSymbols()
	if err != nil {
		return 0, 0, err
	}
	i := a.Find(address)
	if i < 0 || a.Entries[i].Key < segment.Start {
		return 0, 0, status.InvalidAddr
	}
	symbol := a.aliases(i)[0]
	if o.symbols.table.Value.records[symbol].Flags&model.Code != 0 {
		address = o.instructionAt(address)
	}
	return Symbol(symbol), max(address, a.Entries[i].Key) - a.Entries[i].Key, nil
}

// instructionAt drops the bit of a code address that only selects the instruction set.
func (o *Object) instructionAt(address uint64) uint64 {
	if o.layout.Thumb {
		return address &^ 1
	}
	return address
}

func (o *Object) segmentAround(address uint64, within Segments) (model.Range, error) {
	if text, ok := o.textAround(address); ok && within&TextSegment != 0 {
		return text, nil
	}
	if data, bss := o.layout.Data, o.layout.BSS; within&DataSegment != 0 && (data.Contains(address) || bss.Contains(address)) {
		if data.Size() == 0 {
			return bss, nil
		}
		return model.Range{Start: min(data.Start, address), End: max(data.End, bss.End)}, nil
	}
	switch within {
	case TextSegment:
		return model.Range{}, status.TextAddr
	case DataSegment:
		return model.Range{}, status.DataAddr
	}
	return model.Range{}, status.InvalidAddr
}
