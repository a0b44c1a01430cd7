package lookup

import (
	"cmp"
	"slices"

	"libstuwx/core/internal/unit"
	"libstuwx/core/status"
	"libstuwx/internal/parallel"
)

// FrameDeclarations returns where the function of each frame at an address was declared.
func (r *Resolver) FrameDeclarations(address uint64) ([]unit.Declaration, error) {
	s, damage := r.Units.Locate(address)
	p, ok := s.Proc()
	if !ok {
		return nil, cmp.Or(damage, error(status.AddrProc))
	}
	if err := r.Store.Unchanged(); err != nil {
		return nil, err
	}
	return s.Declarations(p), nil
}

// VariableDeclaration returns where the variable that starts at an address was declared.
func (r *Resolver) VariableDeclaration(address uint64) (unit.Declaration, error) {
	if err := r.Store.Unchanged(); err != nil {
		return unit.Declaration{}, err
	}
	variables, damage := r.variables.Get(r.listVariables)
	at, ok := slices.BinarySearchFunc(variables, address, func(v unit.Variable, address uint64) int { return cmp.Compare(v.Address, address) })
	if !ok {
		return unit.Declaration{}, cmp.Or(damage, error(status.DataAddr))
	}
	return variables[at].Declaration()
}

// listVariables reads every unit, since nothing says which of them has an address of data.
func (r *Resolver) listVariables() (all []unit.Variable, err error) {
	r.Store.InBulk(func() {
		var units []*unit.Unit
		units, err = r.Units.All()
		lists, damage := make([][]unit.Variable, len(units)), make([]error, len(units))
		parallel.Each(len(units), r.Store.Workers(), func(_, i int) { lists[i], damage[i] = units[i].Variables() })
		all, err = slices.Concat(lists...), cmp.Or(err, cmp.Or(damage...))
	})
	slices.SortStableFunc(all, func(a, b unit.Variable) int { return cmp.Compare(a.Address, b.Address) })
	return all, err
}
