package lookup

import (
	"cmp"

	"libstuwx/core/internal/unit"
	"libstuwx/internal/parallel"
)

// Prepare decodes everything now, and reports the first damage that it meets.
func (r *Resolver) Prepare() (err error) {
	r.Store.InBulk(func() {
		var units []*unit.Unit
		units, err = r.Units.All()
		parallel.Each(len(units), parallel.Workers(), func(_, i int) { units[i].Prepare() })
		for piece := range r.Symbols.Pieces() {
			_, _ = piece.Name(r.describedName)
		}
		for _, u := range units {
			err = cmp.Or(err, u.LinesErr(), u.ProcsErr())
		}
	})
	return err
}
