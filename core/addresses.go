package core

// LineAt returns the source line of a text address. Inside an inlined call it is the line of the
// inlined code.
func (o *Object) LineAt(address uint64) (line int, err error) {
	return ask(o, func() (int, error) { return o.lookup.LineAt(address) })
}

// FileAt returns the file of the line that LineAt gives, or without one that of the procedure.
func (o *Object) FileAt(address uint64) (File, error) {
	return ask(o, func() (File, error) {
		file, err := o.lookup.FileAt(address)
		return File(file), err
	})
}

// ProcAt returns the physical procedure that holds a text address, never an inlined one.
func (o *Object) ProcAt(address uint64) (Proc, error) {
	return ask(o, func() (Proc, error) {
		p, err := o.lookup.ProcAt(address)
		return Proc(p.ID()), err
	})
}

// FunctionAt returns what a stack trace calls an address: a name and the offset from it. That is
// the symbol that covers the address, such as f.cold, or without one the procedure.
func (o *Object) FunctionAt(address uint64) (name string, offset uint64, err error) {
	name, err = askString(o, func() (name string, err error) {
		name, offset, err = o.lookup.FunctionAt(address)
		return name, err
	})
	return name, offset, err
}

// SymbolTableFileAt returns the file name that the symbol table gives for the local function at
// an address. It has no directory, and serves where there is no line.
func (o *Object) SymbolTableFileAt(address uint64) (string, error) {
	return askString(o, func() (string, error) { return o.lookup.SymbolTableFileAt(address) })
}

// LineAddresses returns, in ascending order, each address at which code for a source line begins,
// in every inlined copy too. The file is a path, or its last components. A line that shares its
// address with a later one counts, although LineAt gives the later one.
func (o *Object) LineAddresses(file string, line int) (addresses []uint64, err error) {
	return ask(o, func() ([]uint64, error) { return o.lookup.LineAddresses(file, line) })
}

// Prepare decodes everything now, on all cores, so that no later lookup is slow. It reports the
// first damage that it meets; the rest of the object answers even so.
func (o *Object) Prepare() (err error) {
	if err := o.enter(); err != nil {
		return err
	}
	defer o.leave(catchFaults(), &err)
	return o.lookup.Prepare()
}
