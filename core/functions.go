package core

import (
	"cmp"
	"math"
	"strings"
	"sync/atomic"

	"libstuwx/core/internal/index"
	"libstuwx/core/internal/model"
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
	name       nameSlot
	// alias is any of the symbols that cover the piece alike; see symbolOf.
	alias uint32
	// preferred is 0, or 1 more than the symbol that they are known by.
	preferred atomic.Uint32
}

func (o *Object) functions() *functionIndex {
	cell := &o.symbols.functions
	if !cell.Filled() {
		cell.Fill(o.indexFunctions)
	}
	return &cell.Value
}

// indexFunctions lets a symbol without a size reach to the next symbol in its section, unless it
// lies within one that has a size.
func (o *Object) indexFunctions() (x functionIndex, err error) {
	a, err := o.addressedSymbols()
	if err != nil {
		return x, err
	}
	t := &o.symbols.table.Value
	w := takeWorkspace()
	defer w.giveBack()
	w.spans = reserve(w.spans, len(a.symbols))
	covered := uint64(0)
	for i := range a.Entries {
		run := &a.Entries[i]
		start := run.Key
		unsized := -1
		for _, symbol := range a.symbols[run.Value.first:run.Value.limit] {
			switch s := t.records[symbol]; {
			case s.Flags&model.Code == 0:
			case start+s.Extent > start:
				w.spans = append(w.spans, index.Tightest(start, start+s.Extent, symbol))
				covered = max(covered, start+s.Extent)
			case unsized < 0:
				unsized = int(symbol)
			}
		}
		if unsized < 0 || start < covered {
			continue
		}
		if section := o.sectionAt(start); section != nil && section.Code {
			end := section.End
			if i+1 < len(a.Entries) {
				end = min(end, a.Entries[i+1].Key)
			}
			w.spans = append(w.spans, index.Tightest(start, end, uint32(unsized)))
		}
	}
	flat := w.flatten()
	pieces := index.MakeEntries[uint64, functionPiece](&o.arena, len(flat))[:len(flat)]
	for i, span := range flat {
		piece, symbol := &pieces[i].Value, span.Value
		pieces[i].Key, piece.end, piece.entry, piece.alias = span.Start, span.End, t.records[symbol].Value, symbol
		x.named = x.named || int(symbol) < t.locals+t.externals
	}
	x.Table = index.NewTable(&o.arena, pieces)
	return x, nil
}

// symbolOf returns the preferred one of a piece's aliases.
func (o *Object) symbolOf(piece *functionPiece) Symbol {
	if piece.preferred.Load() == 0 {
		a, best := &o.symbols.byAddress.Value, piece.alias
		for _, symbol := range a.aliasesAt(piece.entry) {
			if s := a.table.records[symbol]; s.Flags&model.Code != 0 && s.Extent == a.table.records[piece.alias].Extent {
				best = symbol
				break
			}
		}
		piece.preferred.Store(best + 1)
	}
	return Symbol(piece.preferred.Load() - 1)
}

func (o *Object) functionAround(address uint64) *functionPiece {
	x := o.functions()
	if i := x.Find(address); i >= 0 && address < x.Entries[i].Value.end {
		return &x.Entries[i].Value
	}
	return nil
}

// FunctionAt returns what a stack trace calls an address: a name and the offset from it. That is
// the symbol that covers the address, such as f.cold, or without one the procedure.
func (o *Object) FunctionAt(address uint64) (name string, offset uint64, err error) {
	if err := o.enter(); err != nil {
		return "", 0, err
	}
	defer o.leave(catchFaults(), &err)
	return o.functionAt(address)
}

func (o *Object) functionAt(address uint64) (name string, offset uint64, err error) {
	if piece := o.functionAround(address); piece != nil {
		name, err = o.functionName(piece)
		return name, max(o.instructionAt(address), piece.entry) - piece.entry, err
	}
	s, damage := o.locate(address)
	if p, ok := o.procedureOf(s); ok {
		name, err = o.procName(p)
		return name, o.instructionAt(address) - o.partStart(p, s, address), err
	}
	if symbol, start, ok := o.constantAround(address); ok {
		name, err = o.symbolName(symbol)
		return name, address - start, err
	}
	return "", 0, o.whyNoProc(address, s, damage)
}

// noteSymbol lets a procedure answer for the symbol that covers it from its entry up to address.
func (o *Object) noteSymbol(p *procedure, address uint64) {
	x := o.functions()
	if i := x.Find(address); p != nil && i >= 0 && x.Entries[i].Key == p.entry {
		if piece := &x.Entries[i].Value; piece.entry == o.instructionAt(p.entry) && piece.name.Text() != "" {
			p.symbol.Store(piece.name.Load())
			p.symbolSize.Store(uint32(min(piece.end-piece.entry, math.MaxUint32)))
		}
	}
}

// partStart returns a procedure's entry, or for a cold part that lies below that, its own start.
func (o *Object) partStart(p procRef, s site, address uint64) uint64 {
	if p.entry <= address {
		return p.entry
	}
	procs := &s.unit.procs.Value
	return address - uint64(s.key-procs.Entries[procs.Find(s.key)].Key)
}

// constantAround returns the variable in the text segment that holds address.
func (o *Object) constantAround(address uint64) (_ Symbol, start uint64, ok bool) {
	a, _ := o.addressedSymbols()
	if i := a.Find(address); i >= 0 && o.layout.Text.Contains(address) {
		for _, symbol := range a.aliases(i) {
			if s := o.symbols.table.Value.records[symbol]; address-s.Value < s.Extent {
				return Symbol(symbol), s.Value, true
			}
		}
	}
	return 0, 0, false
}

// functionName picks among aliases the one that the debugging information describes, so that
// name and line belong together where the linker folded functions. But malloc is not called
// __GI___libc_malloc.
func (o *Object) functionName(piece *functionPiece) (string, error) {
	if name := piece.name.Text(); name != "" {
		return name, nil
	}
	symbol := o.symbolOf(piece)
	if len(o.symbols.byAddress.Value.aliasesAt(piece.entry)) > 1 {
		s, _ := o.locate(piece.entry)
		if p, ok := o.procedureOf(s); ok {
			name, _ := o.procName(p)
			if own, ok := o.aliasNamed(name, piece.entry); ok && !isReserved(name) {
				symbol = own
			}
		}
	}
	name, err := o.symbolNameEntry(symbol)
	if textOf(name) == "" {
		return "", cmp.Or(err, error(status.NoProcSym))
	}
	piece.name.Store(name)
	return name.Text, nil
}

// aliasNamed returns the symbol at address that has a procedure's name.
func (o *Object) aliasNamed(want string, address uint64) (Symbol, bool) {
	a, _ := o.addressedSymbols()
	for _, symbol := range a.aliasesAt(address) {
		name, _ := o.symbolName(Symbol(symbol))
		if suffix, ok := strings.CutPrefix(name, want); ok && want != "" && (suffix == "" || suffix[0] == '.') {
			return Symbol(symbol), true
		}
	}
	return 0, false
}

// nameFromSymbols returns the name of the function symbol at entry. If the debugging information
// gives a plain name, another will do only if it is mangled, best one with the plain name in it.
func (o *Object) nameFromSymbols(entry uint64, plain string) (best string) {
	a, _ := o.addressedSymbols()
	identifier, _, _ := strings.Cut(plain, "<")
	for _, symbol := range a.aliasesAt(entry) {
		t := &o.symbols.table.Value
		name, _ := t.Name(int(symbol))
		if name == plain && name != "" {
			return name // extern "C"
		}
		if t.records[symbol].Flags&model.Code == 0 || plain != "" && !strings.HasPrefix(name, "_Z") && !strings.HasPrefix(name, "_R") {
			continue
		}
		name = withoutCloneSuffix(name)
		if best == "" || !strings.Contains(best, identifier) && strings.Contains(name, identifier) {
			best = name
		}
	}
	return best
}

// withoutCloneSuffix drops what an optimizer adds to a mangled name, as in _ZL1fi.constprop.0.
// Rust's older names have dots of their own, but always in pairs.
func withoutCloneSuffix(name string) string {
	if !strings.HasPrefix(name, "_Z") && !strings.HasPrefix(name, "_R") {
		return name
	}
	for i := 1; i+1 < len(name); i++ {
		if name[i] == '.' && name[i-1] != '.' && name[i+1] != '.' {
			return name[:i]
		}
	}
	return name
}
