package unit

import "libstuwx/core/internal/model"

// Declaration is core.Declaration.
type Declaration struct {
	File string
	Line uint32
}

func (u *Unit) declaration(ref model.ScopeRef) (d Declaration, err error) {
	described, err := u.source.Describe(ref)
	if file := u.DescribedFile(described); file != nil {
		d.File = file.Text
	}
	d.Line = uint32(max(described.FirstLine, 0))
	return d, err
}

// Declarations returns one for each frame that AppendFrames gives. Damage leaves one empty.
func (s Site) Declarations(p Proc) (declarations []Declaration) {
	add := func(ref model.ScopeRef) {
		d, _ := s.unit.declaration(ref)
		declarations = append(declarations, d)
	}
	if p.mayInline(s.key) {
		table := s.unit.inlineTable(p.procedure)
		for call := table.at(s.key); call != noOwner; call = table.calls[call].parent {
			add(table.calls[call].ref)
		}
	}
	add(p.ref)
	return declarations
}

// Variable is one that has a fixed address.
type Variable struct {
	Address uint64
	unit    *Unit
	ref     model.ScopeRef
}

// Variables reads the unit's variables. Those before any damage count.
func (u *Unit) Variables() (variables []Variable, err error) {
	if lister, ok := u.source.(model.VariableLister); ok {
		err = lister.EachVariable(func(address uint64, ref model.ScopeRef) {
			variables = append(variables, Variable{address, u, ref})
		})
	}
	return variables, err
}

// Declaration reads where the variable was declared.
func (v Variable) Declaration() (Declaration, error) { return v.unit.declaration(v.ref) }
