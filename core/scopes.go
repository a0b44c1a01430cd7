package core

import (
	"libstuwx/core/internal/ecoff"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// askScope is the frame of a question that leads from one symbol to another.
func (o *Object) askScope(symbol Symbol, inECOFF func(*ecoff.Tables, int) (int, error), inELF func(*Object, *symbolTable, int) (Symbol, error)) (_ Symbol, err error) {
	if err := o.enter(); err != nil {
		return 0, err
	}
	defer o.leave(catchFaults(), &err)
	t, tables, err := o.tablesWith(symbol)
	if err != nil {
		return 0, err
	}
	if tables == nil {
		return inELF(o, t, int(symbol))
	}
	return asSymbol(inECOFF(tables, int(symbol)))
}

func (o *Object) tablesWith(symbol Symbol) (*symbolTable, *ecoff.Tables, error) {
	t, err := o.tableWith(symbol)
	if err != nil {
		return nil, nil, err
	}
	tables, err := o.ecoffTables()
	return t, tables, err
}

func asSymbol(index int, err error) (Symbol, error) {
	if err != nil {
		return 0, err
	}
	return Symbol(index), nil
}

// OuterScope returns the block, procedure or file record around a local symbol. On ELF that is
// the STT_FILE record before it.
func (o *Object) OuterScope(symbol Symbol) (Symbol, error) {
	return o.askScope(symbol, (*ecoff.Tables).OuterScope, func(o *Object, t *symbolTable, index int) (Symbol, error) {
		if index >= t.locals {
			return 0, status.InvalidSym
		}
		if mark, _, ok := o.fileMarkOf(Symbol(index)); ok && mark != Symbol(index) {
			return mark, nil
		}
		return 0, status.SymOuter
	})
}

// EndSymbol returns the record that closes the scope which a local symbol opens, or else lies in.
// ELF has no such records.
func (o *Object) EndSymbol(symbol Symbol) (Symbol, error) {
	return o.askScope(symbol, (*ecoff.Tables).EndSymbol, func(_ *Object, t *symbolTable, index int) (Symbol, error) {
		if index >= t.locals {
			return 0, status.InvalidSym
		}
		return 0, status.NoEndSym
	})
}

// ProcEndSymbol returns the record that closes the procedure which a symbol is, or lies in.
func (o *Object) ProcEndSymbol(symbol Symbol) (Symbol, error) {
	return o.askScope(symbol, (*ecoff.Tables).ProcEndSymbol, func(_ *Object, t *symbolTable, index int) (Symbol, error) {
		if t.records[index].Flags&model.Code != 0 {
			return 0, status.NoEndSym
		}
		return 0, status.SymOuter
	})
}

// FrameSymbol returns the variable at or below an offset from a procedure's frame register, and
// how far past its start the offset is. ELF has no symbols for those: status.FileStripped.
func (o *Object) FrameSymbol(proc Proc, offset int) (_ Symbol, distance int, err error) {
	symbol, err := askProc(o, proc, func(o *Object, p procRef) (_ Symbol, err error) {
		if offset < 0 {
			return 0, status.InvalidFrameOffset
		}
		tables, err := o.ecoffTables()
		if tables != nil && err != nil {
			return 0, err
		}
		if !p.hasDescriptorIn(tables) {
			return 0, status.FileStripped
		}
		var index int
		index, distance, err = tables.FrameSymbol(p.descriptor(), offset)
		return asSymbol(index, err)
	})
	return symbol, distance, err
}

// SymbolFile returns the file that a symbol belongs to. On ELF a function's is its procedure's,
// and another local symbol's is the one that its STT_FILE record names.
func (o *Object) SymbolFile(symbol Symbol) (_ File, err error) {
	if err := o.enter(); err != nil {
		return 0, err
	}
	defer o.leave(catchFaults(), &err)
	t, tables, err := o.tablesWith(symbol)
	if err != nil {
		return 0, err
	}
	var file *sourceFile
	if tables != nil {
		if number, err := tables.SymbolFile(int(symbol)); err == nil {
			file = o.descriptorFile(tables, number)
		}
	}
	if file == nil {
		file = o.functionFile(t.records[symbol])
	}
	if file == nil && tables == nil {
		file = o.fileOfMark(t, symbol)
	}
	switch {
	case file != nil:
		return File(file.Value.id), nil
	case t.isExternal(int(symbol)):
		return 0, status.SymFileIndex
	}
	return 0, status.SymFile
}

// FileSymbol returns a file's own record, which comes before its other local symbols. It fails
// with status.FileStripped if there is none, as for a header on ELF.
func (o *Object) FileSymbol(file File) (_ Symbol, err error) {
	if err := o.enter(); err != nil {
		return 0, err
	}
	defer o.leave(catchFaults(), &err)
	f := o.files.numbered(file)
	if f == nil {
		return 0, status.FileRange
	}
	tables, err := o.ecoffTables()
	switch {
	case err != nil:
		return 0, err
	case tables == nil:
		return o.markOfFile(f)
	}
	if u := o.descriptorUnit(tables); u != nil {
		// A walk over the files numbers them as the descriptors are, so the search starts there.
		slots := o.unitFileSlots(u)
		for i := range slots {
			if number := (int(file) + i) % len(slots); slots[number].Load() == f {
				return asSymbol(tables.FileSymbol(number))
			}
		}
	}
	return 0, status.FileStripped
}

// descriptorUnit returns the unit of the eCOFF tables, or nil.
func (o *Object) descriptorUnit(tables *ecoff.Tables) *unit {
	groups := o.unitGroups()
	for number := range groups {
		if g, _ := o.listGroup(groups, number); len(g.units.Value) == 1 && g.units.Value[0].source == tables.Unit() {
			return &g.units.Value[0]
		}
	}
	return nil
}

func (o *Object) descriptorFile(tables *ecoff.Tables, number int) *sourceFile {
	if u := o.descriptorUnit(tables); u != nil {
		return o.unitFile(u, uint32(number))
	}
	return nil
}
