package elfobject

import (
	"cmp"
	"errors"
	"slices"

	"libstuwx/core/internal/model"
	"libstuwx/core/internal/section"
	"libstuwx/core/status"
	"libstuwx/internal/parallel"
)

// ExpandAll implements model.Expander.
func (o *Object) ExpandAll() (err error) {
	sections := o.main.Produced()
	for _, file := range o.finder.Used() {
		sections = append(sections, file.Produced()...)
	}
	slices.SortStableFunc(sections, func(a, b *section.Data) int { return cmp.Compare(b.Size(), a.Size()) })
	parallel.Each(len(sections), parallel.Workers(), func(_, i int) { sections[i].All() })
	for _, s := range sections {
		err = cmp.Or(err, s.Err())
	}
	return err
}

// lostSymbols is a last model.UnitGroup with no units. It tells an address that no unit has why some
// symbols, which might have named it, could not be read.
func (o *Object) lostSymbols() ([]model.UnitEntry, error) {
	_, err := o.symbols()
	if errors.Is(err, status.SymbolTable) {
		err = nil
	}
	return nil, cmp.Or(err, o.embedded.Err())
}
