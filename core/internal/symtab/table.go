// Package symtab is an object's symbol table and the ways into it: by number, by address, by the
// code that functions cover, and by name. Each is built when first needed.
//
// A symbol is a number: the local table, then the external one, then the call stubs. Symbols at one
// address are aliases.
package symtab

import (
	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/store"
	"libstuwx/core/status"
)

// Index is safe for concurrent use.
type Index struct {
	store  *store.Store
	reader model.Reader
	layout *model.Layout
	view   *View

	byNumber   lazy.Cell[table]
	byAddress  lazy.Cell[addressedSymbols]
	byFunction lazy.Cell[functionIndex]
	fileMarks  lazy.Cell[[]int]
	byName     externalNames
}

// New reads nothing.
func New(s *store.Store, reader model.Reader, view *View) *Index {
	return &Index{store: s, reader: reader, layout: reader.Layout(), view: view}
}

type table struct {
	model.SymbolTable
	locals, externals int
	// records and names cover the stubs too. The records are a copy, so that they stay as they
	// were whatever becomes of the file.
	records []model.Symbol
	names   []store.NameSlot
}

func (x *Index) table() (*table, error) { return x.byNumber.Ref(x.readTable) }

// readableTable is table for callers that go on to read the file.
func (x *Index) readableTable() (*table, error) {
	t, err := x.table()
	if err == nil {
		err = x.store.Unchanged()
	}
	return t, err
}

// tableWith returns the table if symbol is in it.
func (x *Index) tableWith(symbol int) (*table, error) {
	t, err := x.table()
	if err == nil && uint(symbol) >= uint(len(t.records)) {
		return nil, status.SymRange
	}
	return t, err
}

func (x *Index) readTable() (t table, err error) {
	if err := x.store.Unchanged(); err != nil {
		return t, err
	}
	if t.SymbolTable, err = x.reader.Symbols(); err != nil {
		return table{}, err
	}
	t.locals, t.externals = t.Counts()
	count := t.locals + t.externals
	if linked, ok := t.SymbolTable.(model.LinkedSymbols); ok {
		count += linked.Stubs()
	}
	t.records, t.names = arena.Make[model.Symbol](&x.store.Arena, count), arena.Make[store.NameSlot](&x.store.Arena, count)
	for i := range t.records {
		t.records[i] = t.Symbol(i)
	}
	return t, nil
}

func (t *table) isExternal(index int) bool {
	return index >= t.locals && index < t.locals+t.externals
}

// version returns "" for a symbol that has none.
func (t *table) version(index int) (version string, old bool) {
	if linked, ok := t.SymbolTable.(model.LinkedSymbols); ok {
		return linked.Version(index)
	}
	return "", false
}

// Source returns the reader's own table, for the questions that only its format can answer.
func (x *Index) Source() (model.SymbolTable, error) {
	t, err := x.table()
	return t.SymbolTable, err
}

// Counts returns the lengths of the two tables, or why there are none.
func (x *Index) Counts() (locals, externals int, err error) {
	t, err := x.table()
	return t.locals, t.externals, err
}

// Record is a symbol and the table that it is in. A call stub is in neither.
type Record struct {
	model.Symbol
	Local, External bool
}

// Record fails with status.SymRange for a number that is no symbol's.
func (x *Index) Record(symbol int) (Record, error) {
	t, err := x.tableWith(symbol)
	if err != nil {
		return Record{}, err
	}
	return Record{t.records[symbol], symbol < t.locals, t.isExternal(symbol)}, nil
}

// Name returns a symbol's name as stored, but without its version.
func (x *Index) Name(symbol int) (string, error) {
	name, err := x.NameEntry(symbol)
	return store.TextOf(name), err
}

// NameEntry is Name for callers that keep or demangle the name.
func (x *Index) NameEntry(symbol int) (*store.Name, error) {
	t, err := x.tableWith(symbol)
	if err != nil {
		return nil, err
	}
	if name := t.names[symbol].Load(); name != nil {
		return name, nil
	}
	if err := x.store.Unchanged(); err != nil {
		return nil, err
	}
	stored, err := t.Name(symbol)
	if err != nil {
		return nil, err
	}
	name := x.store.Intern(stored)
	t.names[symbol].Store(name)
	return name, nil
}

// Size returns a symbol's size in bytes, or fails with status.SymType if it cannot be told.
func (x *Index) Size(symbol int) (uint64, error) {
	t, err := x.tableWith(symbol)
	if err != nil {
		return 0, err
	}
	if stated := t.records[symbol].Extent; stated != 0 {
		return stated, nil
	}
	if err := x.store.Unchanged(); err != nil {
		return 0, err
	}
	return t.Size(symbol)
}
