package core

import "libstuwx/core/internal/lookup"

// Proc identifies a procedure within its object, and is below 1<<40.
type Proc uint64

// askProc is ask for a question about one procedure.
func askProc[T any](o *Object, proc Proc, question func(lookup.Proc) (T, error)) (T, error) {
	return ask(o, func() (answer T, err error) {
		p, err := o.lookup.Proc(lookup.ProcID(proc))
		if err != nil {
			return answer, err
		}
		return question(p)
	})
}

// ProcAddress returns a procedure's entry address, which is all ones if it has no code.
func (o *Object) ProcAddress(proc Proc) (uint64, error) {
	return askProc(o, proc, func(p lookup.Proc) (uint64, error) { return p.Entry(), nil })
}

// ProcName returns a procedure's name as stored, or fails with status.NoProcSym.
func (o *Object) ProcName(proc Proc) (string, error) {
	return askProc(o, proc, func(p lookup.Proc) (string, error) {
		name, err := p.Name()
		return o.copies.String(name), err
	})
}

// ProcSymbol returns a procedure's symbol, or fails with status.NoProcSym.
func (o *Object) ProcSymbol(proc Proc) (Symbol, error) {
	return asSymbol(askProc(o, proc, lookup.Proc.Symbol))
}

// ProcFile returns the file that holds a procedure, or fails with status.ProcFile.
func (o *Object) ProcFile(proc Proc) (File, error) {
	return askProc(o, proc, func(p lookup.Proc) (File, error) {
		file, err := p.File()
		if err != nil {
			return 0, err
		}
		return File(file.Value.ID()), nil
	})
}

// ProcLines is the lines that a procedure spans in its file. Those not known are negative.
type ProcLines struct {
	First, Last int
	// OuterLast is the last line of the procedure around an alternate entry, and otherwise Last.
	OuterLast int
	// Alternate marks an alternate entry or a nested procedure of eCOFF, or a part (see Options).
	Alternate bool
}

// ProcLines returns a procedure's lines. On ELF they run from its declaration to the highest line
// of its own code.
func (o *Object) ProcLines(proc Proc) (ProcLines, error) {
	lines, err := askProc(o, proc, lookup.Proc.Lines)
	return ProcLines(lines), err
}
