package lookup

import (
	"cmp"

	"libstuwx/core/internal/model"
	"libstuwx/core/internal/unit"
	"libstuwx/internal/parallel"
)

// Prepare decodes everything now, and reports the first damage that it meets.
func (r *Resolver) Prepare() (err error) {
	r.Store.InBulk(func() {
		var units []*unit.Unit
		units, err = r.Units.All()
		// Damage must show before anything is decoded from it; that of split units, found only then, after.
		err = cmp.Or(r.expandAll(), err)
		parallel.Each(len(units), r.Store.Workers(), func(_, i int) { units[i].Prepare() })
		for piece := range r.Symbols.Pieces() {
			_, _ = piece.Name(r.describedName)
		}
		err = cmp.Or(err, r.expandAll())
		for _, u := range units {
			err = cmp.Or(err, u.LinesErr(), u.ProcsErr())
		}
	})
	return err
}

func (r *Resolver) expandAll() error {
	expander, ok := r.Reader.(model.Expander)
	if !ok {
		return nil
	}
	if err := r.Store.Unchanged(); err != nil {
		return err
	}
	return expander.ExpandAll()
}
