package core

import (
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// Proc identifies a procedure within its object, and is below 1<<40.
type Proc uint64

// A Proc is a unit's number and the procedure's within it, or this flag and a symbol's.
const symbolProcFlag = maxUnits * maxUnitProcs

// procRef is a procedure at hand. Unit and procedure are nil if only a symbol tells of it.
type procRef struct {
	id        Proc
	entry     uint64
	unit      *unit
	procedure *procedure
}

func (u *unit) procRef(number int) procRef {
	p := &u.procs.Value.procs[number]
	return procRef{Proc(u.number)*maxUnitProcs + Proc(number), p.entry, u, p}
}

func symbolProc(symbol int, entry uint64) procRef {
	return procRef{id: symbolProcFlag + Proc(symbol), entry: entry}
}

func (p procRef) symbol() Symbol { return Symbol(p.id - symbolProcFlag) }

func (o *Object) resolveProc(id Proc) (procRef, error) {
	if id >= symbolProcFlag {
		symbol := Symbol(id - symbolProcFlag)
		if t, err := o.tableWith(symbol); err == nil && t.records[symbol].Flags&model.Code != 0 {
			return symbolProc(int(symbol), t.records[symbol].Value), nil
		}
	} else if u := o.unitNumbered(uint64(id / maxUnitProcs)); u != nil && int(id%maxUnitProcs) < len(o.procTable(u).procs) {
		return u.procRef(int(id % maxUnitProcs)), nil
	}
	return procRef{}, status.ProcRange
}

// askProc is the frame of every question about one procedure.
func askProc[T any](o *Object, id Proc, ask func(*Object, procRef) (T, error)) (answer T, err error) {
	if err := o.enter(); err != nil {
		return answer, err
	}
	defer o.leave(catchFaults(), &err)
	p, err := o.resolveProc(id)
	if err != nil {
		return answer, err
	}
	return ask(o, p)
}

// ProcAddress returns a procedure's entry address, which is all ones if it has no code.
func (o *Object) ProcAddress(proc Proc) (uint64, error) {
	return askProc(o, proc, func(_ *Object, p procRef) (uint64, error) { return p.entry, nil })
}

// ProcName returns a procedure's name as stored, or fails with status.NoProcSym.
func (o *Object) ProcName(proc Proc) (string, error) { return askProc(o, proc, (*Object).procName) }

func (o *Object) procName(p procRef) (string, error) {
	name, err := o.procNameEntry(p)
	if textOf(name) == "" && err == nil {
		return "", status.NoProcSym
	}
	return textOf(name), err
}

func (o *Object) procNameEntry(p procRef) (*interned, error) {
	if p.unit == nil {
		return o.symbolNameEntry(p.symbol())
	}
	return o.procedureName(p.unit, p.procedure)
}

// ProcSymbol returns a procedure's symbol, or fails with status.NoProcSym.
func (o *Object) ProcSymbol(proc Proc) (Symbol, error) {
	return askProc(o, proc, func(o *Object, p procRef) (Symbol, error) {
		described, err := o.describe(p)
		if described.Symbol >= 0 {
			return Symbol(described.Symbol), nil
		}
		if err != nil {
			return 0, err
		}
		if described.Symbol == model.SymbolAtEntry {
			name, _ := o.procName(p)
			if symbol, ok := o.aliasNamed(name, p.entry); ok {
				return symbol, nil
			}
			if piece := o.functionAround(p.entry); piece != nil && piece.entry == p.entry {
				return o.symbolOf(piece), nil
			}
		}
		return 0, status.NoProcSym
	})
}

func (o *Object) describe(p procRef) (model.Procedure, error) {
	unknown := model.Procedure{Symbol: model.NoSymbol, FirstLine: -1, LastLine: -1, OuterLastLine: -1, FromRows: true}
	if p.unit == nil {
		unknown.Symbol = int(p.symbol())
		return unknown, nil
	}
	if err := o.unchanged(); err != nil {
		return unknown, err
	}
	return p.unit.source.Describe(p.procedure.ref)
}

// ProcFile returns the file that holds a procedure, or fails with status.ProcFile.
func (o *Object) ProcFile(proc Proc) (File, error) {
	return askProc(o, proc, func(o *Object, p procRef) (File, error) {
		file, err := o.procFile(p)
		if err != nil {
			return 0, err
		}
		return File(file.Value.id), nil
	})
}

func (o *Object) procFile(p procRef) (*sourceFile, error) {
	described, err := o.describe(p)
	file := o.describedFile(p.unit, described)
	if file == nil && described.FromRows {
		file, _ = o.entryPosition(p)
	}
	if file == nil && p.unit == nil && len(o.unitGroups()) == 0 {
		file = o.markedFile(p.symbol())
	}
	switch {
	case file != nil:
		return file, nil
	case err != nil:
		return nil, err
	}
	return nil, status.ProcFile
}

// entryPosition returns the procedure's own file and line at its entry, or nil.
func (o *Object) entryPosition(p procRef) (*sourceFile, int) {
	s, _ := o.locate(p.entry)
	if s.row == noRow {
		return nil, 0
	}
	own := o.ownPosition(p, s)
	return o.unitFile(s.unit, own.file), int(own.line)
}

// ownPosition returns a site's place, or inside inlined code that of the outermost call.
func (o *Object) ownPosition(p procRef, s site) place {
	if s.unit == p.unit && p.procedure.mayInline(s.key) {
		table := o.inlineTable(s.unit, p.procedure)
		for number := table.at(s.key); number != noOwner; number = table.calls[number].parent {
			s.place = table.calls[number].site.place
		}
	}
	return s.place
}

// ProcLines is the lines that a procedure spans in its file. Those not known are negative.
type ProcLines struct {
	First, Last int
	// OuterLast is the last line of the procedure around an alternate entry, and otherwise Last.
	OuterLast int
	// Alternate marks an alternate entry or a nested procedure of eCOFF.
	Alternate bool
}

// ProcLines returns a procedure's lines. On ELF they run from its declaration to the highest line
// of its own code.
func (o *Object) ProcLines(proc Proc) (ProcLines, error) {
	return askProc(o, proc, func(o *Object, p procRef) (ProcLines, error) {
		d, err := o.describe(p)
		lines := ProcLines{d.FirstLine, d.LastLine, d.OuterLastLine, d.Alternate}
		if !d.FromRows || err != nil {
			return lines, err
		}
		if file, line := o.entryPosition(p); lines.First < 0 && file != nil && line > 0 {
			lines.First = line
		}
		if lines.First >= 0 {
			lines.Last = max(lines.First, o.highestLine(p))
			lines.OuterLast = lines.Last
		}
		return lines, nil
	})
}

// highestLine goes through the rows of a procedure's code.
func (o *Object) highestLine(p procRef) (highest int) {
	file, _ := o.procFile(p)
	scan := func(u *unit, start, end uint32) {
		for key, table := start, o.lineTable(u); key < end; key = table.starts.After(key) {
			if own := o.ownPosition(p, siteIn(u, key)); o.unitFile(u, own.file) == file {
				highest = max(highest, int(own.line))
			}
		}
	}
	if p.unit != nil {
		table := &p.unit.procs.Value
		for i, owner := range table.Entries {
			if owner.Value == int32(p.id%maxUnitProcs) {
				scan(p.unit, owner.Key, table.Entries[i+1].Key)
			}
		}
	} else if piece := o.functionAround(p.entry); piece != nil {
		if s, _ := o.locate(p.entry); s.unit != nil {
			r, _ := o.rangesOf(s.unit).around(p.entry)
			scan(s.unit, s.key, r.keyOf(min(piece.end, r.End)))
		}
	}
	return highest
}
