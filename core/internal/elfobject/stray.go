package elfobject

import (
	"cmp"
	"slices"
	"sort"

	"libstuwx/core/internal/model"
)

// strayCode implements model.Layout.StrayCode. Boot code, and code that is copied to RAM, may lie in
// a section without the execute flag; only a symbol tells it from data.
func (o *Object) strayCode(address uint64) (model.Range, bool) {
	functions, _ := o.strays.Get(o.readStrays)
	return rangeAround(functions, address)
}

func (o *Object) readStrays() (functions []model.Range, _ error) {
	table, err := o.symbols()
	if err != nil {
		return nil, nil
	}
	locals, externals := table.Counts()
	for index := range locals + externals {
		if s := table.Symbol(index); s.Flags&model.Code != 0 && s.Class != model.ScText {
			functions = append(functions, model.Range{Start: s.Value, End: s.Value + s.Extent})
		}
	}
	slices.SortFunc(functions, func(a, b model.Range) int { return cmp.Compare(a.Start, b.Start) })
	for i := 1; i < len(functions); i++ {
		functions[i].End = max(functions[i].End, functions[i-1].End) // it may be an entry within the one before
	}
	return functions, nil
}

// rangeAround searches ranges that are sorted by their starts.
func rangeAround(ranges []model.Range, address uint64) (model.Range, bool) {
	after := sort.Search(len(ranges), func(i int) bool { return ranges[i].Start > address })
	if after == 0 || !ranges[after-1].Contains(address) {
		return model.Range{}, false
	}
	return ranges[after-1], true
}
