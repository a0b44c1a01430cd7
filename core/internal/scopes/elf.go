package scopes

import (
	"path"

	"libstuwx/core/internal/model"
	"libstuwx/core/internal/srcfile"
	"libstuwx/core/status"
)

// functionFile returns the file of the procedure at a function symbol, or nil.
func (s Scopes) functionFile(symbol int) *srcfile.File {
	record, _ := s.r.Symbols.Record(symbol)
	if record.Flags&model.Code == 0 {
		return nil
	}
	p, err := s.r.ProcAt(record.Value)
	if err != nil {
		return nil
	}
	file, _ := p.File()
	return file
}

// fileOfMark returns the file that a local symbol's STT_FILE record stands for, or nil. The record
// has only the last part of the path; of several files that end so, its functions tell which.
func (s Scopes) fileOfMark(symbol int) *srcfile.File {
	if s.r.Units.IsEmpty() {
		return s.r.MarkedFile(symbol)
	}
	mark, ok := s.r.Symbols.MarkOf(symbol)
	if !ok {
		return nil
	}
	for local := mark.Symbol; local < mark.Limit; local++ {
		if file := s.functionFile(local); file != nil && sameBase(file.Text, mark.Name) {
			return file
		}
	}
	var only *srcfile.File
	files, _ := s.catalog.Files()
	for i := range files.Len() {
		if file := s.r.Files.Numbered(srcfile.ID(files.At(i))); sameBase(file.Text, mark.Name) {
			if only != nil {
				return nil
			}
			only = file
		}
	}
	return only
}

// markOfFile returns the STT_FILE record that stands for a file.
func (s Scopes) markOfFile(file *srcfile.File) (int, error) {
	for mark := range s.r.Symbols.MarkSymbols() {
		if name, _ := s.r.Symbols.Name(mark); sameBase(file.Text, name) && s.fileOfMark(mark) == file {
			return mark, nil
		}
	}
	return 0, status.FileStripped
}

func sameBase(a, b string) bool { return path.Base(a) == path.Base(b) }
