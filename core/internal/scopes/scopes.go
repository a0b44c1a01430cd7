// Package scopes leads from a symbol to the records around it and to its file, and from a file to
// its record. eCOFF's tables say these things; on ELF they are inferred from the file marks.
package scopes

import (
	"libstuwx/core/internal/catalog"
	"libstuwx/core/internal/ecoff"
	"libstuwx/core/internal/lookup"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/srcfile"
	"libstuwx/core/internal/symtab"
	"libstuwx/core/status"
)

// Scopes answers for one object. Its methods do as those of the same names in package core say.
type Scopes struct {
	r       *lookup.Resolver
	catalog *catalog.Catalog
}

// New reads nothing.
func New(r *lookup.Resolver, c *catalog.Catalog) Scopes { return Scopes{r, c} }

// ECOFF returns nil for an object whose symbols are ELF's.
func (s Scopes) ECOFF() (*ecoff.Tables, error) {
	source, err := s.r.Symbols.Source()
	if tables, ok := source.(*ecoff.Tables); ok {
		return tables, s.r.Store.Unchanged()
	}
	return nil, err
}

func (s Scopes) recordAndTables(symbol int) (symtab.Record, *ecoff.Tables, error) {
	record, err := s.r.Symbols.Record(symbol)
	if err != nil {
		return record, nil, err
	}
	tables, err := s.ECOFF()
	return record, tables, err
}

// OuterScope returns the block, procedure or file record around a local symbol.
func (s Scopes) OuterScope(symbol int) (int, error) {
	switch record, tables, err := s.recordAndTables(symbol); {
	case err != nil:
		return 0, err
	case tables != nil:
		return tables.OuterScope(symbol)
	case !record.Local:
		return 0, status.InvalidSym
	}
	if mark, ok := s.r.Symbols.MarkOf(symbol); ok && mark.Symbol != symbol {
		return mark.Symbol, nil
	}
	return 0, status.SymOuter
}

// EndSymbol returns the record that closes the scope which a local symbol opens, or else lies in.
func (s Scopes) EndSymbol(symbol int) (int, error) {
	switch record, tables, err := s.recordAndTables(symbol); {
	case err != nil:
		return 0, err
	case tables != nil:
		return tables.EndSymbol(symbol)
	case !record.Local:
		return 0, status.InvalidSym
	}
	return 0, status.NoEndSym
}

// ProcEndSymbol returns the record that closes the procedure which a symbol is, or lies in.
func (s Scopes) ProcEndSymbol(symbol int) (int, error) {
	switch record, tables, err := s.recordAndTables(symbol); {
	case err != nil:
		return 0, err
	case tables != nil:
		return tables.ProcEndSymbol(symbol)
	case record.Flags&model.Code != 0:
		return 0, status.NoEndSym
	}
	return 0, status.SymOuter
}

// FrameSymbol returns the variable at or below an offset from a procedure's frame register.
func (s Scopes) FrameSymbol(p lookup.Proc, offset int) (symbol, distance int, err error) {
	if offset < 0 {
		return 0, 0, status.InvalidFrameOffset
	}
	if tables, err := s.ECOFF(); tables != nil {
		if err != nil {
			return 0, 0, err
		}
		if descriptor, ok := p.NumberIn(tables.Unit()); ok {
			return tables.FrameSymbol(descriptor, offset)
		}
	}
	return 0, 0, status.FileStripped
}

// ProcIndex returns the number of a procedure's eCOFF descriptor.
func (s Scopes) ProcIndex(p lookup.Proc) (int, error) {
	if tables, _ := s.ECOFF(); tables != nil {
		if descriptor, ok := p.NumberIn(tables.Unit()); ok {
			return descriptor, nil
		}
	}
	return 0, status.PPODERange
}

// SymbolFile returns the file that a symbol belongs to.
func (s Scopes) SymbolFile(symbol int) (srcfile.ID, error) {
	record, tables, err := s.recordAndTables(symbol)
	if err != nil {
		return 0, err
	}
	var file *srcfile.File
	if tables != nil {
		file = s.descriptorFile(tables, symbol)
	}
	if file == nil {
		file = s.functionFile(symbol)
	}
	if file == nil && tables == nil {
		file = s.fileOfMark(symbol)
	}
	switch {
	case file != nil:
		return file.Value.ID(), nil
	case record.External:
		return 0, status.SymFileIndex
	}
	return 0, status.SymFile
}

func (s Scopes) descriptorFile(tables *ecoff.Tables, symbol int) *srcfile.File {
	if number, err := tables.SymbolFile(symbol); err == nil {
		if u := s.r.Units.From(tables.Unit()); u != nil {
			return u.File(uint32(number))
		}
	}
	return nil
}

// FileSymbol returns a file's own record.
func (s Scopes) FileSymbol(id srcfile.ID) (int, error) {
	file := s.r.Files.Numbered(id)
	if file == nil {
		return 0, status.FileRange
	}
	tables, err := s.ECOFF()
	switch {
	case err != nil:
		return 0, err
	case tables == nil:
		return s.markOfFile(file)
	}
	if u := s.r.Units.From(tables.Unit()); u != nil {
		// A walk over the files numbers them as the descriptors are, so the search starts there.
		count := u.FileCount()
		for i := range count {
			if number := (uint32(id) + i) % count; u.Lists(file, number) {
				return tables.FileSymbol(int(number))
			}
		}
	}
	return 0, status.FileStripped
}
