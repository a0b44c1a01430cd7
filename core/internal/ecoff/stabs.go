package ecoff

import (
	"cmp"
	"slices"
	"strings"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/model"
)

// GCC and g77 hide stabs among a file's local symbols, after one named @stabs. A line is then a
// label with its number for an index, and the packed lines and the descriptors' line ranges are dummies.
const (
	stabsMarker = "@stabs"

	stabSource   = 0x64 // N_SO: the directory if it ends in a slash, otherwise the main source
	stabIncluded = 0x84 // N_SOL: the file of the lines that follow
)

// stabs is what the stabs of all files say about lines.
type stabs struct {
	// sources has an entry for each file descriptor with stabs.
	sources map[int]stabsSource
	// included are the files that only N_SOL names. They are numbered after the descriptors.
	included []model.SourceFile
}

type stabsSource struct {
	directory, name string
	rows            []model.Row // by address
}

// line reports whether a record among stabs is a line. It is mostly nameless, but GNU as leaves it
// the name of its label.
func (s symr) line() bool {
	return s.kind() == model.StLabel && !s.external() && !s.stab() && s.index() != indexNil
}

// isLine is line for any symbol.
func (t *Tables) isLine(s symr, index int) bool {
	if !s.line() {
		return false
	}
	_, hasStabs := t.stabs().sources[t.localOwners().of(index).file]
	return hasStabs
}

func (t *Tables) readStabs() *stabs {
	all := &stabs{sources: map[int]stabsSource{}}
	for _, o := range t.localOwners() {
		o.limit = min(o.limit, t.localCount())
		for ; o.first < o.limit; o.first++ {
			if s := t.local(o.first); s.stab() {
				if name, _ := t.nameOf(s, o.first); name == stabsMarker {
					all.sources[o.file] = t.readSource(o, all)
					break
				}
			}
		}
	}
	return all
}

// readSource goes through the symbols of one file, from its marker on.
func (t *Tables) readSource(o owner, all *stabs) (source stabsSource) {
	source.rows = arena.Make[model.Row](t.arena, o.limit-o.first)[:0]
	source.name, _ = t.localString(t.file(o.file), t.file(o.file).name())
	current, numbers := o.file, map[string]int{}
	for i := o.first; i < o.limit; i++ {
		s := t.local(i)
		if s.line() {
			address := s.value()
			if t.host != nil {
				address += t.host.bases[s.class()]
			}
			source.rows = append(source.rows, model.Row{Address: address, File: uint32(current), Line: uint32(s.index())})
		}
		code := s.index() & 0xff
		if !s.stab() || code != stabSource && code != stabIncluded {
			continue
		}
		switch name, _ := t.nameOf(s, i); {
		case name == "": // marks the end of the file's code
		case code == stabSource && strings.HasSuffix(name, "/"):
			source.directory = name
		case code == stabSource, name == source.name:
			source.name, current = name, o.file
		default:
			if _, known := numbers[name]; !known {
				numbers[name] = t.fileCount() + len(all.included)
				all.included = append(all.included, model.SourceFile{Path: [3]string{1: source.directory, 2: name}, Language: t.file(o.file).language()})
			}
			current = numbers[name]
		}
	}
	slices.SortStableFunc(source.rows, func(a, b model.Row) int { return cmp.Compare(a.Address, b.Address) })
	return source
}

// rowsOf returns the lines from an entry to the end of its procedure, and whether the stabs
// answer for that entry at all.
func (s *stabs) rowsOf(e *entry) (rows []model.Row, answers bool) {
	source, answers := s.sources[int(e.file)]
	from := func(address uint64) int {
		i, _ := slices.BinarySearchFunc(source.rows, address, func(r model.Row, address uint64) int { return cmp.Compare(r.Address, address) })
		return i
	}
	return source.rows[from(e.Start):from(max(e.Start, e.limit))], answers
}

// addStabsRows gives the code before a procedure's first label, its prologue, that label's line.
func (r *lineReader) addStabsRows(e *entry, rows []model.Row) {
	if len(rows) == 0 {
		return
	}
	if first := rows[0]; first.Address > e.Start {
		first.Address = e.Start
		r.addRow(first)
	}
	for i, row := range rows {
		if i+1 == len(rows) || rows[i+1].Address != row.Address {
			r.addRow(row)
		}
	}
	r.into.EndSequence(e.limit)
}

// lineRange returns the file of a procedure's first line, that line, and the highest in that file.
func (t *Tables) lineRange(index int) (file int32, first, last int) {
	p, e := t.procedure(index), &t.procedures().entries[index]
	rows, fromStabs := t.stabs().rowsOf(e)
	switch {
	case !fromStabs:
		return e.file, p.firstLine(), p.lastLine()
	case len(rows) == 0:
		return e.file, none, none
	case e.alternate:
		return int32(rows[0].File), int(rows[0].Line), none
	}
	for _, row := range rows {
		if row.File == rows[0].File {
			last = max(last, int(row.Line))
		}
	}
	return int32(rows[0].File), int(rows[0].Line), last
}
