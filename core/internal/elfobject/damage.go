package elfobject

import (
	"cmp"
	"errors"
	"slices"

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
	pending := 0
	for _, s := range sections {
		pending += int(s.Pending(s.Size()))
	}
	parallel.Each(len(sections), parallel.WorkersFor(pending), func(_, i int) { sections[i].All() })
	for _, s := range sections {
		err = cmp.Or(err, s.Err())
	}
	return cmp.Or(err, o.LostSymbols())
}

// LostSymbols implements model.Expander.
func (o *Object) LostSymbols() error {
	if _, err := o.symbols(); err != nil && !errors.Is(err, status.SymbolTable) {
		return err
	}
	return o.embedded.Err()
}
