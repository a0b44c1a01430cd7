package core

import (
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
	if a.Entries[i].Value.awaitsRanking() {
		if err := o.unchanged(); err != nil {
			return 0, 0, err
		}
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
