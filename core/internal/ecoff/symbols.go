package ecoff

import (
	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// Counts implements model.SymbolTable.
func (t *Tables) Counts() (locals, externals int) {
	return t.localCount() + len(t.host.borrowed()), len(t.tables[externalTable]) / extrSize
}

// symbol returns the record with that number, or nil for a symbol that only the host has.
func (t *Tables) symbol(index int) symr {
	if index < t.localCount() {
		return t.local(index)
	}
	locals, _ := t.Counts()
	return t.record(externalTable, extrSize, index-locals)
}

// hostIndex returns the host's number for a symbol that has no record.
func (t *Tables) hostIndex(index int) int { return int(t.host.borrowed()[index-t.localCount()]) }

// Symbol implements model.SymbolTable.
func (t *Tables) Symbol(index int) model.Symbol {
	s := t.symbol(index)
	if s == nil {
		return t.host.Symbols.Symbol(t.hostIndex(index))
	}
	symbol := model.Symbol{Value: s.value(), Type: s.kind(), Class: s.class()}
	if s.weak() {
		symbol.Flags |= model.Weak
	}
	if s.external() && s.undefined() {
		symbol.Flags |= model.Undefined
	}
	if s.located() && !t.isLine(s, index) {
		symbol.Flags |= model.Located
		if s.kind() == model.StLabel || s.kind() == model.StLocal || s.name() == none {
			symbol.Flags |= model.Label
		}
		if t.host != nil {
			t.correct(index, &symbol)
		}
	}
	return symbol
}

// Name implements model.SymbolTable.
func (t *Tables) Name(index int) (string, error) {
	s := t.symbol(index)
	if s == nil {
		return t.host.Symbols.Name(t.hostIndex(index))
	}
	return t.nameOf(s, index)
}

// nameOf needs the index of a local only.
func (t *Tables) nameOf(s symr, index int) (string, error) {
	if s.name() == none {
		return "", nil
	}
	var name string
	var ok bool
	if s.external() {
		name, ok = cursor.StringAt(t.tables[externalStringTable], uint64(s.name()))
	} else if file := t.file(t.localOwners().of(index).file); file != nil {
		name, ok = t.localString(file, s.name())
	}
	if !ok {
		return "", status.SymName
	}
	return name, nil
}

// localString does not stop at the end of the file's strings, because GNU ld pools them.
func (t *Tables) localString(file fdr, offset int) (string, bool) {
	if offset < 0 || file.stringBase() < 0 {
		return "", false
	}
	return cursor.StringAt(t.tables[localStringTable], uint64(file.stringBase()+offset))
}

// SymbolFile returns the number of the file that a symbol belongs to.
func (t *Tables) SymbolFile(index int) (int, error) {
	if s := t.symbol(index); s.external() {
		if t.file(s.externalFile()) == nil {
			return 0, status.SymFileIndex
		}
		return s.externalFile(), nil
	}
	if file := t.localOwners().of(index).file; file >= 0 && index < t.localCount() {
		return file, nil
	}
	return 0, status.SymFile
}

// FileSymbol returns the first symbol of a file.
func (t *Tables) FileSymbol(number int) (int, error) {
	file := t.file(number)
	if file == nil || file.stripped() {
		return 0, status.FileStripped
	}
	if index, ok := t.fileLocal(file, 0); ok {
		return index, nil
	}
	return 0, status.FileSym
}

// localProcedure follows an external procedure to its local record.
func (t *Tables) localProcedure(external symr) (int, bool) {
	file := t.file(external.externalFile())
	if file == nil || !external.procedure() || external.undefined() {
		return 0, false
	}
	index, ok := t.fileLocal(file, external.index())
	return index, ok && t.local(index).procedure()
}
