package core

import (
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/names"
	"libstuwx/core/status"
)

// Symbol identifies a symbol within its object, and is below 1<<40. The local symbols are numbered
// from 0, and the external ones follow. Lookups by address can also give the symbol of a call
// stub, which comes after those and is in neither table.
type Symbol uint64

// SymbolInfo describes a symbol.
type SymbolInfo struct {
	// Value is an address for procedures and data.
	Value uint64
	// Type and Class are st* and sc* values of symconst.h.
	Type, Class uint8
	// External says which table the symbol is in.
	External, Weak, Undefined bool
}

func asSymbol(number int, err error) (Symbol, error) {
	if err != nil {
		return 0, err
	}
	return Symbol(number), nil
}

// SymbolCounts returns the lengths of the two tables, or fails with status.SymbolTable.
func (o *Object) SymbolCounts() (locals, externals int, err error) {
	if err := o.enter(); err != nil {
		return 0, 0, err
	}
	defer o.leave(catchFaults(), &err)
	return o.lookup.Symbols.Counts()
}

// SymbolInfo describes a symbol.
func (o *Object) SymbolInfo(symbol Symbol) (SymbolInfo, error) {
	return ask(o, func() (SymbolInfo, error) {
		s, err := o.lookup.Symbols.Record(int(symbol))
		return SymbolInfo{
			Value: s.Value, Type: s.Type, Class: s.Class,
			External: s.External, Weak: s.Flags&model.Weak != 0, Undefined: s.Flags&model.Undefined != 0,
		}, err
	})
}

// SymbolName returns a symbol's name as stored, but without its version. Even "" is a C string.
func (o *Object) SymbolName(symbol Symbol) (string, error) {
	return askString(o, func() (string, error) { return o.lookup.Symbols.Name(int(symbol)) })
}

// SymbolSize returns a symbol's size in bytes, or fails with status.SymType if it cannot be told.
func (o *Object) SymbolSize(symbol Symbol) (uint64, error) {
	return ask(o, func() (uint64, error) { return o.lookup.Symbols.Size(int(symbol)) })
}

// ExternalSymbol finds an external symbol by its stored name, or else by its name as demangled
// under flags. A definition beats a reference. A bare name means the default version, and
// name@version a particular one.
func (o *Object) ExternalSymbol(name string, flags NameFlags) (Symbol, error) {
	return asSymbol(ask(o, func() (int, error) { return o.lookup.Symbols.External(name, names.Flags(flags)) }))
}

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
	symbol, offset, err := o.lookup.Symbols.Nearest(address, segment.Start)
	return Symbol(symbol), offset, err
}

func (o *Object) segmentAround(address uint64, within Segments) (model.Range, error) {
	if text, ok := o.layout.TextAround(address); ok && within&TextSegment != 0 {
		return text, nil
	}
	if data, ok := o.layout.DataAround(address); ok && within&DataSegment != 0 {
		return data, nil
	}
	switch within {
	case TextSegment:
		return model.Range{}, status.TextAddr
	case DataSegment:
		return model.Range{}, status.DataAddr
	}
	return model.Range{}, status.InvalidAddr
}
