package core

import "libstuwx/core/internal/unit"

// Declaration is where a function or variable stands in the source. What is unknown is empty or zero.
type Declaration struct {
	File string
	Line uint32
}

func (o *Object) publicDeclaration(d unit.Declaration) Declaration {
	return Declaration{o.copies.String(d.File), d.Line}
}

// FrameDeclarations returns where the function of each frame that Frames gives was declared. It
// fails with status.AddrProc if the debugging information has no procedure at the address.
func (o *Object) FrameDeclarations(address uint64) ([]Declaration, error) {
	return ask(o, func() (declarations []Declaration, _ error) {
		found, err := o.lookup.FrameDeclarations(address)
		for _, d := range found {
			declarations = append(declarations, o.publicDeclaration(d))
		}
		return declarations, err
	})
}

// VariableDeclaration returns where the variable that starts at an address was declared, or fails
// with status.DataAddr. The first call reads all the DWARF.
func (o *Object) VariableDeclaration(address uint64) (Declaration, error) {
	return ask(o, func() (Declaration, error) {
		found, err := o.lookup.VariableDeclaration(address)
		return o.publicDeclaration(found), err
	})
}
