package symtab

import (
	"iter"
	"slices"
	"sort"

	"libstuwx/core/internal/model"
)

// Mark is a symbol that names a source file. An ELF symbol table has one before each file's local
// symbols, and where there is no debugging information the marks are all that is known of the files.
type Mark struct {
	// The file's symbols are from Symbol, the mark's own, up to Limit.
	Symbol, Limit int
	Name          string
}

func (x *Index) marks() []int {
	marks, _ := x.fileMarks.Get(func() (marks []int, _ error) {
		t, _ := x.table()
		for i, s := range t.records[:t.locals] {
			if s.Type == model.StFile {
				marks = append(marks, i)
			}
		}
		return marks, nil
	})
	return marks
}

// MarkSymbols yields the symbols of all marks.
func (x *Index) MarkSymbols() iter.Seq[int] { return slices.Values(x.marks()) }

// MarkOf returns the last mark at or before a local symbol, if that has a name.
func (x *Index) MarkOf(symbol int) (Mark, bool) {
	marks := x.marks()
	locals, _, _ := x.Counts()
	after := sort.SearchInts(marks, symbol+1)
	if after == 0 || symbol >= locals {
		return Mark{}, false
	}
	mark := Mark{Symbol: marks[after-1], Limit: locals}
	if after < len(marks) {
		mark.Limit = marks[after]
	}
	mark.Name, _ = x.Name(mark.Symbol)
	return mark, mark.Name != ""
}
