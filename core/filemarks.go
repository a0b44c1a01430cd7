package core

import (
	"sort"

	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// An ELF symbol table names each source file before its local symbols. Where there is no
// debugging information, those marks are all that is known of the files.

// fileMarks returns the symbols that name files.
func (o *Object) fileMarks() []int {
	marks, _ := o.symbols.fileMarks.Get(func() (marks []int, _ error) {
		t, _ := o.symbolTable()
		for i, s := range t.records[:t.locals] {
			if s.Type == model.StFile {
				marks = append(marks, i)
			}
		}
		return marks, nil
	})
	return marks
}

// fileMarkOf returns the last mark at or before a local symbol, if that has a name.
func (o *Object) fileMarkOf(symbol Symbol) (mark Symbol, name string, ok bool) {
	marks := o.fileMarks()
	after := sort.SearchInts(marks, int(symbol)+1)
	if after == 0 || int(symbol) >= o.symbols.table.Value.locals {
		return 0, "", false
	}
	mark = Symbol(marks[after-1])
	name, _ = o.symbolName(mark)
	return mark, name, name != ""
}

// markedFile returns the file that the symbol table puts a local symbol in, or nil.
func (o *Object) markedFile(symbol Symbol) *sourceFile {
	_, name, ok := o.fileMarkOf(symbol)
	if !ok {
		return nil
	}
	return o.internFile(model.SourceFile{Path: [3]string{name}, Language: model.LangNil, NoLines: true}, new(fileSlot))
}

// SymbolTableFileAt returns the file name that the symbol table gives for the local function at
// an address. It has no directory, and serves where there is no line.
func (o *Object) SymbolTableFileAt(address uint64) (_ string, err error) {
	if err := o.enter(); err != nil {
		return "", err
	}
	defer o.leave(catchFaults(), &err)
	if piece := o.functionAround(address); piece != nil {
		if _, name, ok := o.fileMarkOf(o.symbolOf(piece)); ok {
			return name, nil
		}
	}
	return "", status.SymFile
}
