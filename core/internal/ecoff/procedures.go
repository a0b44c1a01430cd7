package ecoff

import (
	"cmp"
	"slices"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/model"
)

// entry is what is worked out about a procedure descriptor.
type entry struct {
	// Start is model.NoAddress if it has no code. The range is empty if another descriptor
	// answers for that address.
	model.Range
	limit uint64 // where the next main entry or the end of the section is
	file  int32  // or none
	main  int32  // itself, unless it is an alternate entry with a main one

	alternate, hasLines bool
}

type procedureIndex struct {
	entries []entry // in table order
	sorted  []int32 // those that answer for addresses, by address
}

// procedureSymbol returns the number of a procedure's symbol, or model.NoSymbol.
func (t *Tables) procedureSymbol(index int) int {
	file, relative := t.file(t.procedureOwners().of(index).file), t.procedure(index).symbol()
	switch {
	case file == nil || relative < 0:
	case file.stripped():
		if locals, externals := t.Counts(); relative < externals {
			return locals + relative
		}
	default:
		if symbol, ok := t.fileLocal(file, relative); ok {
			return symbol
		}
	}
	return model.NoSymbol
}

// entryAddress prefers the symbol's value, since many linkers leave the descriptor's stale.
func (t *Tables) entryAddress(p pdr, file fdr, symbol int) uint64 {
	switch {
	case p.address() == model.NoAddress:
		return model.NoAddress
	case symbol != model.NoSymbol && t.symbol(symbol).located():
		return t.Symbol(symbol).Value
	case symbol != model.NoSymbol && t.symbol(symbol).procedure() && t.symbol(symbol).value() == model.NoAddress:
		return model.NoAddress
	case t.host != nil && file != nil:
		return t.host.bases[model.ScText] + file.address() + p.address()
	}
	return p.address()
}

// isAlternate sets apart the procedures that GNU as gives no lines, and so a last line of -1 too.
func (t *Tables) isAlternate(p pdr, symbol int) bool {
	if p.lastLine() != none {
		return false
	}
	if p.firstLine() != none || symbol == model.NoSymbol {
		return true
	}
	_, hasOwnEnd := t.endValue(symbol)
	return !hasOwnEnd
}

func (t *Tables) indexProcedures() *procedureIndex {
	entries := arena.Make[entry](t.arena, t.procedureCount())
	sorted := arena.Make[int32](t.arena, len(entries))[:0]
	for i := range entries {
		p, e, symbol := t.procedure(i), &entries[i], t.procedureSymbol(i)
		e.file, e.main = int32(t.procedureOwners().of(i).file), int32(i)
		file := t.file(int(e.file))
		e.Start = t.entryAddress(p, file, symbol)
		e.End, e.hasLines = e.Start, p.hasLines(file)
		if e.alternate = t.isAlternate(p, symbol); e.alternate && i > 0 && entries[i-1].file == e.file {
			e.main = entries[i-1].main
		}
		if e.Start != model.NoAddress {
			sorted = append(sorted, int32(i))
		}
	}
	// Of several at one address, the first with lines answers, or else the first.
	slices.SortStableFunc(sorted, func(a, b int32) int {
		x, y := &entries[a], &entries[b]
		switch {
		case x.Start != y.Start || x.hasLines == y.hasLines:
			return cmp.Compare(x.Start, y.Start)
		case x.hasLines:
			return -1
		}
		return 1
	})
	sorted = slices.CompactFunc(sorted, func(a, b int32) bool { return entries[a].Start == entries[b].Start })

	next, nextMain := model.NoAddress, model.NoAddress
	for _, i := range slices.Backward(sorted) {
		e := &entries[i]
		e.limit = min(nextMain, t.codeEnd(int(i), e.Start))
		e.End = min(next, e.limit)
		if next = e.Start; e.main == i {
			nextMain = e.Start
		}
	}
	return &procedureIndex{entries, sorted}
}

// codeEnd returns the address that a procedure cannot pass, other procedures aside.
func (t *Tables) codeEnd(procedure int, start uint64) uint64 {
	end := start
	if section := sectionAround(t.layout, start); section != nil {
		end = section.End
	} else if t.layout.Text.Contains(start) {
		end = t.layout.Text.End
		if i := firstSectionAbove(t.layout, start); i < len(t.layout.Sections) {
			end = min(end, t.layout.Sections[i].Start)
		}
	}
	if t.host != nil {
		end = min(end, t.foreignCodeAfter(procedure, start))
	}
	return end
}

// sizeAt returns the distance from a procedure's entry to the next one, or the section's end.
func (x *procedureIndex) sizeAt(address uint64) (uint64, bool) {
	i, ok := slices.BinarySearchFunc(x.sorted, address, func(i int32, address uint64) int {
		return cmp.Compare(x.entries[i].Start, address)
	})
	if !ok {
		return 0, false
	}
	size := x.entries[x.sorted[i]].Size()
	return size, size != 0
}

// enclosing returns the descriptor of the procedure that another is nested in.
func (t *Tables) enclosing(index int) (int, bool) {
	symbol := t.procedureSymbol(index)
	if symbol < 0 || symbol >= t.localCount() || t.scopes()[symbol].outer == none {
		return 0, false
	}
	around := int(t.scopes()[t.scopes()[symbol].outer].procedure)
	o := t.procedureOwners().of(index)
	for i := o.first; around != none && i < min(o.limit, t.procedureCount()); i++ {
		if t.procedureSymbol(i) == around {
			return i, true
		}
	}
	return 0, false
}
