package symtab

import (
	"cmp"
	"iter"
	"strings"
	"sync/atomic"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/index"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/store"
	"libstuwx/core/status"
)

// functionIndex is the code that the symbols cover. Unlike the nearest symbol, it has holes.
type functionIndex struct {
	index.Table[uint64, functionPiece]
	// named is set if any piece is more than a call stub.
	named bool
}

type functionPiece struct {
	end, entry uint64
	name       store.NameSlot
	// alias is any of the symbols that cover the piece alike; see Piece.Symbol.
	alias uint32
	// preferred is 0, or 1 more than the symbol that they are known by.
	preferred atomic.Uint32
}

// View shows C the pieces, once they have been indexed.
type View struct {
	pieces atomic.Pointer[index.Table[uint64, functionPiece]]
}

func (x *Index) functions() *functionIndex {
	functions, _ := x.byFunction.Ref(x.indexFunctions)
	return functions
}

// indexFunctions lets a symbol without a size reach to the next symbol in its section, unless it
// lies within one that has a size.
func (x *Index) indexFunctions() (functions functionIndex, err error) {
	a, err := x.addressed()
	if err != nil {
		return functions, err
	}
	t, list := a.table, index.TakeSpanList(len(a.symbols))
	defer list.GiveBack()
	covered := uint64(0)
	for i := range a.Entries {
		run := &a.Entries[i]
		start := run.Key
		unsized := -1
		for _, symbol := range a.symbols[run.Value.first:run.Value.limit] {
			switch s := t.records[symbol]; {
			case s.Flags&model.Code == 0:
			case start+s.Extent > start:
				list.Add(index.Tightest(start, start+s.Extent, symbol))
				covered = max(covered, start+s.Extent)
			case unsized < 0:
				unsized = int(symbol)
			}
		}
		if unsized < 0 || start < covered {
			continue
		}
		if section := x.layout.SectionAt(start); section != nil && section.Code {
			end := section.End
			if i+1 < len(a.Entries) {
				end = min(end, a.Entries[i+1].Key)
			}
			list.Add(index.Tightest(start, end, uint32(unsized)))
		}
	}
	flat := list.Flatten()
	pieces := index.MakeEntries[uint64, functionPiece](&x.store.Arena, len(flat))[:len(flat)]
	for i, span := range flat {
		piece, symbol := &pieces[i].Value, span.Value
		pieces[i].Key, piece.end, piece.entry, piece.alias = span.Start, span.End, t.records[symbol].Value, symbol
		functions.named = functions.named || int(symbol) < t.locals+t.externals
	}
	functions.Table = index.NewTable(&x.store.Arena, pieces)
	x.view.pieces.Store(arena.Place(&x.store.Arena, functions.Table))
	return functions, nil
}

// Piece is a range of code for which one function symbol, or its aliases, answers.
type Piece struct {
	symbols *Index
	start   uint64
	*functionPiece
}

func (x *Index) piece(entry *index.Entry[uint64, functionPiece]) Piece {
	return Piece{x, entry.Key, &entry.Value}
}

// PieceAround returns the piece that holds address.
func (x *Index) PieceAround(address uint64) (Piece, bool) {
	functions := x.functions()
	if i := functions.Find(address); i >= 0 && address < functions.Entries[i].Value.end {
		return x.piece(&functions.Entries[i]), true
	}
	return Piece{}, false
}

// Pieces yields them all in order of address.
func (x *Index) Pieces() iter.Seq[Piece] {
	return func(yield func(Piece) bool) {
		entries := x.functions().Entries
		for i := 0; i < len(entries) && yield(x.piece(&entries[i])); i++ {
		}
	}
}

// HasFunctions reports whether any piece is more than a call stub.
func (x *Index) HasFunctions() bool { return x.functions().named }

// CodeBelow returns the start of the last piece at or below address, unless all are call stubs.
func (x *Index) CodeBelow(address uint64) (start uint64, ok bool) {
	functions := x.functions()
	if i := functions.Find(address); i >= 0 && functions.named {
		return functions.Entries[i].Key, true
	}
	return 0, false
}

// Range returns the piece's addresses.
func (p Piece) Range() model.Range { return model.Range{Start: p.start, End: p.end} }

// Entry returns the address of the piece's symbol, which is below the piece if another interrupts it.
func (p Piece) Entry() uint64 { return p.entry }

// Symbol returns the preferred one of the piece's aliases.
func (p Piece) Symbol() int {
	if p.preferred.Load() == 0 {
		a, _ := p.symbols.addressed()
		best := p.alias
		for _, symbol := range a.aliasesAt(p.entry) {
			if s := a.table.records[symbol]; s.Flags&model.Code != 0 && s.Extent == a.table.records[p.alias].Extent {
				best = symbol
				break
			}
		}
		p.preferred.Store(best + 1)
	}
	return int(p.preferred.Load() - 1)
}

// IsUnambiguous reports whether the piece has one name, which is not that of a part or a clone.
func (p Piece) IsUnambiguous() bool {
	a, _ := p.symbols.addressed()
	name, _ := p.symbols.Name(p.Symbol())
	return len(a.aliasesAt(p.entry)) == 1 && !strings.Contains(name, ".")
}

// Name picks among aliases the one that the debugging information describes, so that name and
// line belong together where the linker folded functions. But malloc is not called
// __GI___libc_malloc. It asks describedAt for the name of the procedure at an address, or "".
func (p Piece) Name(describedAt func(uint64) string) (*store.Name, error) {
	if name := p.name.Load(); name != nil {
		return name, nil
	}
	symbol := p.Symbol()
	if a, _ := p.symbols.addressed(); len(a.aliasesAt(p.entry)) > 1 {
		name := describedAt(p.entry)
		if own, ok := p.symbols.AliasNamed(name, p.entry); ok && !isReserved(name) {
			symbol = own
		}
	}
	name, err := p.symbols.NameEntry(symbol)
	if store.TextOf(name) == "" {
		return nil, cmp.Or(err, error(status.NoProcSym))
	}
	p.name.Store(name)
	return name, nil
}
