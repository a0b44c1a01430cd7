package unit

import (
	"path"
	"slices"
	"strings"
)

// AppendLineAddresses appends each address at which code for a line begins, in the files whose
// paths end in the components of ending. It also reports whether the unit has any such file.
func (u *Unit) AppendLineAddresses(addresses []uint64, ending string, line int) (_ []uint64, hasFile bool) {
	files := u.filesEndingIn(ending)
	if len(files) == 0 {
		return addresses, false
	}
	// The rows are read afresh, since the unit's table keeps only one for each address.
	w := takeWorkspace()
	defer w.giveBack()
	w.lines.KeepShadowed = true
	_ = u.source.ReadLines(&w.lines)
	for _, s := range w.lines.Sequences {
		within := false
		for _, r := range w.lines.Rows[s.First:s.Limit] {
			matches := int(r.Line) == line && line > 0 && slices.Contains(files, r.File)
			if matches && !within && r.Address < s.End {
				if _, live := u.Ranges().Around(r.Address); live {
					addresses = append(addresses, r.Address)
				}
			}
			within = matches
		}
	}
	return addresses, true
}

func (u *Unit) filesEndingIn(ending string) (indexes []uint32) {
	base := path.Base(ending)
	for index := range u.FileCount() {
		if file := u.File(index); file != nil && strings.HasSuffix(file.Text, base) {
			if rest, ok := strings.CutSuffix(path.Clean(file.Text), ending); ok && (rest == "" || strings.HasSuffix(rest, "/")) {
				indexes = append(indexes, index)
			}
		}
	}
	return indexes
}
