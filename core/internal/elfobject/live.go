package elfobject

import (
	"slices"

	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/model"
)

// liveCode tells the code that a linker kept from the tombstones of what it discarded, which are
// 0, 1, -1, -2 or a small offset from 0. Addresses are those of the file with the debugging data.
type liveCode struct {
	object *Object
	bias   uint64
	code   []model.Range
	// endsFromZero is where a range from address 0 may end, or nil for anywhere.
	endsFromZero lazy.Cell[[]uint64]
}

func (l *liveCode) take(sections []model.Section, base uint64) {
	for _, s := range sections {
		if s.Code {
			l.code = append(l.code, model.Range{Start: s.Start + base, End: s.End + base})
		}
	}
}

// isCode reports whether address lies in a section of code, or in a function elsewhere.
func (l *liveCode) isCode(address uint64) bool {
	_, found := rangeAround(l.code, address)
	if !found && l.object.layout.SectionAt(address+l.bias) != nil {
		_, found = l.object.strayCode(address + l.bias)
	}
	return found
}

func (l *liveCode) contains(start, end uint64) bool {
	if !l.isCode(start) {
		return false
	}
	if start != 0 || end == 0 {
		return true
	}
	ends, _ := l.endsFromZero.Get(l.readEndsFromZero)
	_, found := slices.BinarySearch(ends, end)
	return found || ends == nil
}

// readEndsFromZero serves firmware, where real code and tombstones both start at 0. The symbols
// decide: a real range ends where one of them does, and none starts in a table of vectors.
func (l *liveCode) readEndsFromZero() ([]uint64, error) {
	table, err := l.object.symbols()
	if err != nil {
		return nil, nil
	}
	var codeAtZero, dataAtZero bool
	first, _ := rangeAround(l.code, 0)
	ends := []uint64{first.End}
	locals, externals := table.Counts()
	for index := range locals + externals {
		s := table.Symbol(index)
		address, isCode := s.Value-l.bias, s.Flags&model.Code != 0
		if isCode {
			ends = append(ends, address+s.Extent)
		}
		if address == 0 && s.Extent > 0 && s.Flags&model.Located != 0 {
			codeAtZero, dataAtZero = codeAtZero || isCode, dataAtZero || !isCode
		}
	}
	switch {
	case codeAtZero:
		slices.Sort(ends)
		return ends, nil
	case dataAtZero:
		return []uint64{}, nil
	}
	return nil, nil
}
