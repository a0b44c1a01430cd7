package core

import (
	"path"
	"sort"

	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// functionFile returns the file of the procedure at a function symbol, or nil.
func (o *Object) functionFile(s model.Symbol) *sourceFile {
	if s.Flags&model.Code == 0 {
		return nil
	}
	at, _ := o.locate(s.Value)
	p, ok := o.procAt(s.Value, at)
	if !ok {
		return nil
	}
	file, _ := o.procFile(p)
	return file
}

// fileOfMark returns the file that a local symbol's STT_FILE record stands for, or nil. The record
// has only the last part of the path; of several files that end so, its functions tell which.
func (o *Object) fileOfMark(t *symbolTable, symbol Symbol) *sourceFile {
	if len(o.unitGroups()) == 0 {
		return o.markedFile(symbol)
	}
	mark, name, ok := o.fileMarkOf(symbol)
	if !ok {
		return nil
	}
	limit, marks := t.locals, o.fileMarks()
	if next := sort.SearchInts(marks, int(mark)+1); next < len(marks) {
		limit = marks[next]
	}
	for _, s := range t.records[mark:limit] {
		if file := o.functionFile(s); file != nil && sameBase(file.Text, name) {
			return file
		}
	}
	var only *sourceFile
	files, _ := o.Files()
	for id := range files.All() {
		if file := o.files.numbered(id); sameBase(file.Text, name) {
			if only != nil {
				return nil
			}
			only = file
		}
	}
	return only
}

// markOfFile returns the STT_FILE record that stands for a file.
func (o *Object) markOfFile(file *sourceFile) (Symbol, error) {
	t, _ := o.symbolTable()
	for _, mark := range o.fileMarks() {
		if name, _ := o.symbolName(Symbol(mark)); sameBase(file.Text, name) && o.fileOfMark(t, Symbol(mark)) == file {
			return Symbol(mark), nil
		}
	}
	return 0, status.FileStripped
}

func sameBase(a, b string) bool { return path.Base(a) == path.Base(b) }
