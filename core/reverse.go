package core

import (
	"path"
	"slices"
	"strings"

	"libstuwx/core/status"
)

// LineAddresses returns, in ascending order, each address at which code for a source line begins,
// in every inlined copy too. The file is a path, or its last components. A line that shares its
// address with a later one counts, although LineAt gives the later one.
func (o *Object) LineAddresses(file string, line int) (addresses []uint64, err error) {
	if err := o.enter(); err != nil {
		return nil, err
	}
	defer o.leave(catchFaults(), &err)
	if err := o.unchanged(); err != nil {
		return nil, err
	}
	file, known := path.Clean(file), false
	o.inBulk(func() {
		units, _ := o.allUnits()
		for _, u := range units {
			if indexes := o.filesEndingIn(u, file); len(indexes) > 0 {
				addresses, known = o.appendAddresses(addresses, u, indexes, line), true
			}
		}
	})
	switch {
	case !known:
		return nil, status.Errorf(status.FileRange, "the object has no source file %s", file)
	case len(addresses) == 0:
		return nil, status.LineAddr
	}
	slices.Sort(addresses)
	return slices.Compact(addresses), nil
}

func (o *Object) filesEndingIn(u *unit, ending string) (indexes []uint32) {
	base := path.Base(ending)
	for index := range uint32(len(o.unitFileSlots(u))) {
		if file := o.unitFile(u, index); file != nil && strings.HasSuffix(file.Text, base) {
			if rest, ok := strings.CutSuffix(path.Clean(file.Text), ending); ok && (rest == "" || strings.HasSuffix(rest, "/")) {
				indexes = append(indexes, index)
			}
		}
	}
	return indexes
}

// appendAddresses reads the rows afresh, since the unit's table keeps only one for each address.
func (o *Object) appendAddresses(addresses []uint64, u *unit, files []uint32, line int) []uint64 {
	w := takeWorkspace()
	defer w.giveBack()
	w.lines.KeepShadowed = true
	_ = u.source.ReadLines(&w.lines)
	for _, s := range w.lines.Sequences {
		within := false
		for _, r := range w.lines.Rows[s.First:s.Limit] {
			matches := int(r.Line) == line && line > 0 && slices.Contains(files, r.File)
			if matches && !within && r.Address < s.End {
				if _, live := o.rangesOf(u).around(r.Address); live {
					addresses = append(addresses, r.Address)
				}
			}
			within = matches
		}
	}
	return addresses
}
