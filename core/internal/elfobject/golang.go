package elfobject

import (
	"slices"

	"libstuwx/core/internal/gopclntab"
	"libstuwx/core/internal/model"
)

// withGoTable adds the units of .gopclntab, if the file may be a Go program. They count only where
// the other groups do not describe the Go code, lest every function be there twice.
func (o *Object) withGoTable(groups []model.UnitGroup) []model.UnitGroup {
	modules := o.main.LoadedPlaces(".go.module", ".noptrdata")
	if len(modules) == 0 || o.main.Relocatable() {
		return groups
	}
	var described []model.UnitEntry
	for i, list := range groups {
		groups[i] = func() ([]model.UnitEntry, error) {
			entries, err := list()
			described = append(described, entries...)
			return entries, err
		}
	}
	return append(groups, func() ([]model.UnitEntry, error) {
		table, err := gopclntab.Open(gopclntab.Config{
			Image: o.main, Big: o.main.Big, WordSize: o.main.WordSize(), FileSize: uint64(len(o.main.Data)), Modules: modules,
			// Until Go 1.26 the table of a PIE or library needed relocating, and was named or merged to suit.
			Tables: o.main.LoadedPlaces(".gopclntab", ".data.rel.ro.gopclntab", ".data.rel.ro"),
		})
		if table == nil {
			return nil, err
		}
		entries, err := table.Units()
		if len(entries) > 0 && covers(described, entries[len(entries)/2].Ranges[0]) {
			return nil, nil
		}
		return entries, err
	})
}

func covers(entries []model.UnitEntry, code model.Range) bool {
	return slices.ContainsFunc(entries, func(entry model.UnitEntry) bool {
		return slices.ContainsFunc(entry.Ranges, func(r model.Range) bool { return r.Start < code.End && code.Start < r.End })
	})
}
