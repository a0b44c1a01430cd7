package ecoff

import (
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// unit shows the whole of the tables as one model.Unit. A procedure's reference is the number of
// its descriptor, and so is a file's index.
type unit struct{ *Tables }

// Unit returns the one unit of the tables.
func (t *Tables) Unit() model.Unit { return unit{t} }

// Units is a model.UnitGroup.
func (t *Tables) Units() ([]model.UnitEntry, error) {
	var ranges []model.Range
	x := t.procedures()
	for _, i := range x.sorted {
		if r, last := x.entries[i].Range, len(ranges)-1; last >= 0 && ranges[last].End == r.Start {
			ranges[last].End = r.End
		} else if r.Size() != 0 {
			ranges = append(ranges, r)
		}
	}
	var err error
	if t.lost[procedureTable] && t.procedureCount() == 0 || t.lost[fileTable] && t.fileCount() == 0 {
		err = damaged("descriptors lie outside the file")
	}
	return []model.UnitEntry{{Unit: t.Unit(), Ranges: ranges}}, err
}

func (u unit) ReadProcedures(into *model.Scopes) error {
	for i, e := range u.procedures().entries {
		if e.Size() != 0 {
			into.Ranges = append(into.Ranges, model.ScopeRange{Range: e.Range, Scope: int32(len(into.Scopes))})
		}
		into.Scopes = append(into.Scopes, model.Scope{Ref: model.ScopeRef(i), Entry: e.Start})
	}
	return nil
}

func (unit) ReadInlines(model.ScopeRef, *model.Scopes) error { return nil }

func (u unit) Name(procedure model.ScopeRef) (model.ScopeName, error) {
	symbol := u.procedureSymbol(int(procedure))
	if symbol == model.NoSymbol {
		return model.ScopeName{}, nil
	}
	name, err := u.Tables.Name(symbol)
	return model.ScopeName{Text: name}, err
}

func (u unit) Describe(procedure model.ScopeRef) (model.Procedure, error) {
	index := int(procedure)
	p, e := u.procedure(index), u.procedures().entries[index]
	described := model.Procedure{
		Symbol:        u.procedureSymbol(index),
		FirstLine:     p.firstLine(),
		LastLine:      p.lastLine(),
		OuterLastLine: u.procedure(int(e.main)).lastLine(),
		Alternate:     e.alternate,
		NoLines:       !e.hasLines && !u.describesLines(int(e.main)),
	}
	if e.file != none {
		described.FileUnit, described.File = u, uint32(e.file)
	}
	if outer, nested := u.enclosing(index); nested && !e.alternate {
		described.Alternate, described.OuterLastLine = true, u.procedure(outer).lastLine()
	}
	return described, nil
}

func (u unit) FileCount() (uint32, error) { return uint32(u.fileCount()), nil }

func (u unit) File(index uint32) (model.SourceFile, error) {
	file := u.file(int(index))
	if file == nil {
		return model.SourceFile{}, status.FileRange
	}
	name, _ := u.localString(file, file.name())
	return model.SourceFile{
		Path:     [3]string{2: name},
		Language: file.language(),
		Distinct: true,
		Stripped: file.stripped(),
		NoLines:  file.lines().size == 0,
	}, nil
}

// describesLines reports whether a main entry has lines of either kind.
func (u unit) describesLines(index int) bool {
	e := &u.procedures().entries[index]
	if e.hasLines || e.file == none {
		return e.hasLines
	}
	r := lineReader{Tables: u.Tables, budget: len(u.tables[optimizationTable])}
	return len(r.findESLI(u.file(int(e.file)), u.procedure(index))) > 0
}
