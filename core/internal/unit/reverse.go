package unit

import (
	"slices"

	"libstuwx/core/internal/sourcepath"
)

// LineSearch collects each address at which code for a line begins, in the files whose paths end
// in the components of Ending.
type LineSearch struct {
	Ending    string
	Line      int
	Addresses []uint64
	// HasFile is set once a unit has any such file.
	HasFile bool
	files   map[FileList][]uint32
}

// Add searches a unit.
func (l *LineSearch) Add(u *Unit) {
	files := l.filesOf(u)
	if len(files) == 0 {
		return
	}
	l.HasFile = true
	// The rows are read afresh, since the unit's table keeps only one for each address.
	w := takeWorkspace()
	defer w.giveBack()
	w.lines.KeepShadowed = true
	_ = u.source.ReadLines(&w.lines)
	for _, s := range w.lines.Sequences {
		within := false
		for _, r := range w.lines.Rows[s.First:s.Limit] {
			matches := int(r.Line) == l.Line && l.Line > 0 && slices.Contains(files, r.File)
			if matches && !within && r.Address < s.End {
				if _, live := u.Ranges().Around(r.Address); live {
					l.Addresses = append(l.Addresses, r.Address)
				}
			}
			within = matches
		}
	}
}

// filesOf returns the indexes of the files that are sought, in ascending order.
func (l *LineSearch) filesOf(u *Unit) []uint32 {
	indexes, known := l.files[u.FileList()]
	if known {
		return indexes
	}
	for index := range u.FileCount() {
		if file := u.File(index); file != nil && sourcepath.EndsIn(file.Text, l.Ending) {
			indexes = append(indexes, index)
		}
	}
	if l.files == nil {
		l.files = map[FileList][]uint32{}
	}
	l.files[u.FileList()] = indexes
	return indexes
}
