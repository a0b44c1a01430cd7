package ecoff

import (
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// unit shows the whole of the tables as one model.Unit. A procedure's reference is the number of
// its descriptor, and so is a file's index, unless only stabs name the file.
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
	e := u.procedures().entries[index]
	described := model.Procedure{
		Symbol:    u.procedureSymbol(index),
		Alternate: e.alternate,
		NoLines:   !u.describesLines(index) && !u.describesLines(int(e.main)),
	}
	var file int32
	if file, described.FirstLine, described.LastLine = u.lineRange(index); file != none {
		described.FileUnit, described.File = u, uint32(file)
	}
	outer := int(e.main)
	if around, nested := u.enclosing(index); nested && !e.alternate {
		described.Alternate, outer = true, around
	}
	_, _, described.OuterLastLine = u.lineRange(outer)
	return described, nil
}

func (u unit) FileCount() (uint32, error) {
	return uint32(u.fileCount() + len(u.stabs().included)), nil
}

func (u unit) File(index uint32) (model.SourceFile, error) {
	file := u.file(int(index))
	if file == nil {
		if included, i := u.stabs().included, int(index)-u.fileCount(); i < len(included) {
			return included[i], nil
		}
		return model.SourceFile{}, status.FileRange
	}
	described := model.SourceFile{Language: file.language(), Distinct: true, Stripped: file.stripped()}
	if source, ok := u.stabs().sources[int(index)]; ok {
		described.Path, described.NoLines = [3]string{1: source.directory, 2: source.name}, len(source.rows) == 0
	} else {
		described.Path[2], _ = u.localString(file, file.name())
		described.NoLines = file.lines().size == 0
	}
	return described, nil
}

// describesLines reports whether an entry has lines of any kind.
func (u unit) describesLines(index int) bool {
	e := &u.procedures().entries[index]
	if rows, fromStabs := u.stabs().rowsOf(e); fromStabs {
		return len(rows) > 0
	}
	if e.hasLines || e.file == none || int(e.main) != index {
		return e.hasLines
	}
	r := lineReader{Tables: u.Tables, budget: len(u.tables[optimizationTable])}
	return len(r.findESLI(u.file(int(e.file)), u.procedure(index))) > 0
}
