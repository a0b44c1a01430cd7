package gopclntab

import (
	"cmp"
	"slices"

	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// unit is a run of functions from one package. It implements model.Unit.
type unit struct {
	table        *Table
	first, limit int
	// Its files are these entries of Table.packageFiles.
	firstFile, files uint32
}

// inlinedRef marks a model.ScopeRef that is the offset of a name. Any other is a function's number.
const inlinedRef = 1 << 32

// Units is a model.UnitGroup.
func (t *Table) Units() (entries []model.UnitEntry, err error) {
	var u *unit
	var code *model.Range
	starts := []uint32{uint32(len(t.packageFiles) / 4)}
	for number := range t.functions {
		var f function
		if f, err = t.function(number); err != nil {
			break
		}
		addresses := t.addresses(&f)
		if u == nil || f.firstFile != u.firstFile || addresses.Start != code.End {
			u = &unit{table: t, first: number, firstFile: f.firstFile}
			entries, starts = append(entries, model.UnitEntry{Unit: u, Ranges: []model.Range{addresses}}), append(starts, f.firstFile)
			code = &entries[len(entries)-1].Ranges[0]
		}
		u.limit, code.End = number+1, addresses.End
	}
	countFiles(entries, starts)
	return entries, err
}

// countFiles lets each package's files reach to the next one's. The first of starts is the end of all.
func countFiles(entries []model.UnitEntry, starts []uint32) {
	end := starts[0]
	slices.Sort(starts)
	for _, entry := range entries {
		if u := entry.Unit.(*unit); u.firstFile < end {
			next, _ := slices.BinarySearch(starts, u.firstFile+1)
			u.files = starts[next] - u.firstFile
		}
	}
}

// positions is the files and lines of one function.
type positions struct{ files, lines steps }

func (p *positions) read(t *Table, f *function) error {
	var filesErr, linesErr error
	p.files, filesErr = t.readSteps(p.files, f.files, f)
	p.lines, linesErr = t.readSteps(p.lines, f.lines, f)
	return cmp.Or(filesErr, linesErr)
}

// each calls visit for every function, and returns the first failure.
func (u *unit) each(visit func(number int, f *function) error) (first error) {
	for number := u.first; number < u.limit; number++ {
		f, err := u.table.function(number)
		if err == nil {
			err = visit(number, &f)
		}
		first = cmp.Or(first, err)
	}
	return first
}

func (u *unit) ReadLines(into *model.Lines) error {
	var p positions
	return u.each(func(_ int, f *function) error {
		err := p.read(u.table, f)
		entry, offset := u.table.addresses(f).Start, uint64(0)
		for files, lines := p.files, p.lines; len(files) > 0 && len(lines) > 0; {
			into.Rows = append(into.Rows, model.Row{Address: entry + offset, File: uint32(files[0].value), Line: uint32(max(lines[0].value, 0))})
			if offset = min(files[0].end, lines[0].end); offset == files[0].end {
				files = files[1:]
			}
			if offset == lines[0].end {
				lines = lines[1:]
			}
		}
		into.EndSequence(entry + offset)
		return err
	})
}

// ReadProcedures can take the padding off only those that have lines, which C in the table has not.
func (u *unit) ReadProcedures(into *model.Scopes) error {
	var files steps
	return u.each(func(number int, f *function) (err error) {
		code := u.table.addresses(f)
		if files, err = u.table.readSteps(files, f.files, f); len(files) > 0 {
			code.End = code.Start + files[len(files)-1].end
		} else if name := u.table.at(u.table.names, uint64(f.name)); string(name.Bytes(3)) == "go:" {
			return err // one of the linker's markers
		}
		into.Ranges = append(into.Ranges, model.ScopeRange{Range: code, Scope: int32(len(into.Scopes))})
		into.Scopes = append(into.Scopes, model.Scope{Ref: model.ScopeRef(number), Entry: code.Start, HasInlines: f.hasInlines()})
		return err
	})
}

func (u *unit) ReadInlines(procedure model.ScopeRef, into *model.Scopes) error {
	t := u.table
	f, err := t.function(int(procedure))
	if err != nil || !f.hasInlines() {
		return err
	}
	var p positions
	base, baseErr := t.inlineBase.Get(t.findInlineBase)
	innermost, err := t.readSteps(nil, f.inlinedCalls, &f)
	if err = cmp.Or(baseErr, err, p.read(t, &f)); err != nil || len(innermost) == 0 {
		return err
	}
	last := slices.MaxFunc(innermost, func(a, b step) int { return cmp.Compare(a.value, b.value) }).value
	tree, first := t.at(t.Loaded(base+uint64(f.inlineTree)), 0), int32(len(into.Scopes))
	for node := int32(0); node <= last; node++ {
		c, ok := t.readCall(&tree, &f)
		parent := innermost.at(c.site)
		// Each call has an instruction of its own for a site.
		if !ok || parent >= node || uint64(node) >= f.limit-f.start {
			return damaged("a function's inlined calls")
		}
		scope := model.Scope{
			Ref: inlinedRef | model.ScopeRef(c.name), Parent: -1,
			CallFile: uint32(p.files.at(c.site)), CallLine: uint32(max(p.lines.at(c.site), 0)),
		}
		if parent >= 0 {
			scope.Parent = first + parent
		}
		into.Scopes = append(into.Scopes, scope)
	}
	entry, start := t.addresses(&f).Start, uint64(0)
	for _, s := range innermost {
		if s.value >= 0 {
			into.Ranges = append(into.Ranges, model.ScopeRange{Range: model.Range{Start: entry + start, End: entry + s.end}, Scope: first + s.value})
		}
		start = s.end
	}
	return nil
}

func (u *unit) Name(ref model.ScopeRef) (model.ScopeName, error) {
	offset := uint32(ref)
	if ref&inlinedRef == 0 {
		f, err := u.table.function(int(ref))
		if err != nil {
			return model.ScopeName{}, err
		}
		offset = f.name
	}
	name, err := text(u.table.names, offset)
	return model.ScopeName{Text: name}, err
}

func (u *unit) Describe(procedure model.ScopeRef) (model.Procedure, error) {
	p := model.Procedure{Symbol: model.SymbolAtEntry, FirstLine: -1, LastLine: -1, OuterLastLine: -1, FromRows: true}
	f, err := u.table.function(int(procedure))
	if p.NoLines = f.lines == 0; int32(f.firstLine) > 0 {
		p.FirstLine = int(f.firstLine)
	}
	return p, err
}

func (u *unit) FileCount() (uint32, error) { return u.files, nil }

func (u *unit) File(index uint32) (model.SourceFile, error) {
	const unused = ^uint32(0)
	c := u.table.at(u.table.packageFiles, 4*(uint64(u.firstFile)+uint64(index)))
	offset := c.U32()
	if index >= u.files || offset == unused {
		return model.SourceFile{}, status.FileRange
	}
	name, err := text(u.table.fileNames, offset)
	// Go's DWARF gives "." as the directory of every compilation.
	return model.SourceFile{Path: [3]string{".", "", name}}, err
}
