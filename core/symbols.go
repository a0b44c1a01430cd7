package core

import (
	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/model"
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

// symbolIndexes is the symbol table and the ways into it, each built when first needed.
type symbolIndexes struct {
	table     lazy.Cell[symbolTable]
	byAddress lazy.Cell[addressedSymbols]
	functions lazy.Cell[functionIndex]
	fileMarks lazy.Cell[[]int]
	byName    externalNames
}

type symbolTable struct {
	model.SymbolTable
	locals, externals int
	// records and names cover the stubs too. The records are a copy, so that they stay as they
	// were whatever becomes of the file.
	records []model.Symbol
	names   []nameSlot
}

func (o *Object) symbolTable() (*symbolTable, error) {
	cell := &o.symbols.table
	if !cell.Filled() {
		cell.Fill(o.readSymbols)
	}
	return &cell.Value, cell.Err
}

func (o *Object) readSymbols() (t symbolTable, err error) {
	if err := o.unchanged(); err != nil {
		return t, err
	}
	if t.SymbolTable, err = o.reader.Symbols(); err != nil {
		return symbolTable{}, err
	}
	t.locals, t.externals = t.Counts()
	count := t.locals + t.externals
	if linked, ok := t.SymbolTable.(model.LinkedSymbols); ok {
		count += linked.Stubs()
	}
	t.records, t.names = arena.Make[model.Symbol](&o.arena, count), arena.Make[nameSlot](&o.arena, count)
	for i := range t.records {
		t.records[i] = t.Symbol(i)
	}
	return t, nil
}

// tableWith returns the symbol table if symbol is in it.
func (o *Object) tableWith(symbol Symbol) (*symbolTable, error) {
	t, err := o.symbolTable()
	if err == nil && symbol >= Symbol(len(t.records)) {
		return nil, status.SymRange
	}
	return t, err
}

func (t *symbolTable) isExternal(index int) bool {
	return index >= t.locals && index < t.locals+t.externals
}

// version returns "" for a symbol that has none.
func (t *symbolTable) version(index int) (version string, old bool) {
	if linked, ok := t.SymbolTable.(model.LinkedSymbols); ok {
		return linked.Version(index)
	}
	return "", false
}

// SymbolCounts returns the lengths of the two tables, or fails with status.SymbolTable.
func (o *Object) SymbolCounts() (locals, externals int, err error) {
	if err := o.enter(); err != nil {
		return 0, 0, err
	}
	defer o.leave(catchFaults(), &err)
	t, err := o.symbolTable()
	return t.locals, t.externals, err
}

// SymbolInfo describes a symbol.
func (o *Object) SymbolInfo(symbol Symbol) (_ SymbolInfo, err error) {
	if err := o.enter(); err != nil {
		return SymbolInfo{}, err
	}
	defer o.leave(catchFaults(), &err)
	t, err := o.tableWith(symbol)
	if err != nil {
		return SymbolInfo{}, err
	}
	s := t.records[symbol]
	return SymbolInfo{
		Value: s.Value, Type: s.Type, Class: s.Class,
		External: t.isExternal(int(symbol)), Weak: s.Flags&model.Weak != 0, Undefined: s.Flags&model.Undefined != 0,
	}, nil
}

// SymbolName returns a symbol's name as stored, but without its version. Even "" is a C string.
func (o *Object) SymbolName(symbol Symbol) (_ string, err error) {
	if err := o.enter(); err != nil {
		return "", err
	}
	defer o.leave(catchFaults(), &err)
	return o.symbolName(symbol)
}

func (o *Object) symbolName(symbol Symbol) (string, error) {
	name, err := o.symbolNameEntry(symbol)
	return textOf(name), err
}

func (o *Object) symbolNameEntry(symbol Symbol) (*interned, error) {
	t, err := o.tableWith(symbol)
	if err != nil {
		return nil, err
	}
	if name := t.names[symbol].Load(); name != nil {
		return name, nil
	}
	if err := o.unchanged(); err != nil {
		return nil, err
	}
	stored, err := t.Name(int(symbol))
	if err != nil {
		return nil, err
	}
	name := o.intern(stored)
	t.names[symbol].Store(name)
	return name, nil
}

// SymbolSize returns a symbol's size in bytes, or fails with status.SymType if it cannot be told.
func (o *Object) SymbolSize(symbol Symbol) (_ uint64, err error) {
	if err := o.enter(); err != nil {
		return 0, err
	}
	defer o.leave(catchFaults(), &err)
	t, err := o.tableWith(symbol)
	if err != nil {
		return 0, err
	}
	if stated := t.records[symbol].Extent; stated != 0 {
		return stated, nil
	}
	if err := o.unchanged(); err != nil {
		return 0, err
	}
	return t.Size(int(symbol))
}
