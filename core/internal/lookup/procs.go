package lookup

import (
	"cmp"

	"libstuwx/core/internal/model"
	"libstuwx/core/internal/srcfile"
	"libstuwx/core/internal/store"
	"libstuwx/core/internal/symtab"
	"libstuwx/core/internal/unit"
	"libstuwx/core/internal/unitindex"
	"libstuwx/core/status"
)

// ProcID is a unit's number above the procedure's within it, symbolFlag plus a symbol, or
// partFlag plus a part's number.
type ProcID uint64

const (
	symbolFlag ProcID = unitindex.MaxUnits * unit.MaxProcs
	partFlag          = symbolFlag + symbolFlag/2
)

func describedID(unitNumber, number int) ProcID {
	return ProcID(unitNumber)*unit.MaxProcs + ProcID(number)
}
func symbolID(symbol int) ProcID { return symbolFlag + ProcID(symbol) }

func (id ProcID) isSymbol() bool { return id >= symbolFlag }
func (id ProcID) symbol() int    { return int(id - symbolFlag) }
func (id ProcID) unit() int      { return int(id / unit.MaxProcs) }
func (id ProcID) number() int    { return int(id % unit.MaxProcs) }

// Proc is a procedure at hand: one that a unit describes, or one that only a symbol tells of.
type Proc struct {
	r         *Resolver
	id        ProcID
	entry     uint64
	described unit.Proc
	// part is 0, unless this stands for the part of the procedure that begins at partStart.
	part      ProcID
	partStart uint64
}

// Described returns the Proc of a unit's procedure.
func (r *Resolver) Described(p unit.Proc) Proc {
	return Proc{r: r, id: describedID(p.Unit().Number(), p.Number()), entry: p.Entry(), described: p}
}

// ProcOfPiece keeps a function from being two procedures where its symbol reaches further than
// its debugging information.
func (r *Resolver) ProcOfPiece(piece symtab.Piece) Proc {
	if p, ok := r.DescribedAt(piece.Entry()); ok {
		return r.Described(p)
	}
	return Proc{r: r, id: symbolID(piece.Symbol()), entry: piece.Entry()}
}

// Proc fails with status.ProcRange for a number that is no procedure's.
func (r *Resolver) Proc(id ProcID) (Proc, error) {
	if id >= partFlag {
		if p, ok := r.partNumbered(id); ok {
			return p, nil
		}
	} else if id.isSymbol() {
		if s, err := r.Symbols.Record(id.symbol()); err == nil && s.Flags&model.Code != 0 {
			return Proc{r: r, id: id, entry: s.Value}, nil
		}
	} else if u := r.Units.Numbered(id.unit()); u != nil && id.number() < u.ProcCount() {
		return r.Described(u.Proc(id.number())), nil
	}
	return Proc{}, status.ProcRange
}

// ID returns the procedure's number in its object.
func (p Proc) ID() ProcID { return cmp.Or(p.part, p.id) }

// Entry returns the entry address, or model.NoAddress.
func (p Proc) Entry() uint64 {
	if p.part != 0 {
		return p.partStart
	}
	return p.entry
}

// IsDescribed reports whether a unit describes the procedure.
func (p Proc) IsDescribed() bool { return !p.id.isSymbol() }

// NumberIn returns the procedure's position in source, if that is its unit.
func (p Proc) NumberIn(source model.Unit) (int, bool) {
	return p.id.number(), p.IsDescribed() && p.described.Unit().IsFrom(source)
}

// Name returns the name as stored, or fails with status.NoProcSym.
func (p Proc) Name() (string, error) {
	name, err := p.nameEntry()
	if store.TextOf(name) == "" && err == nil {
		return "", status.NoProcSym
	}
	return store.TextOf(name), err
}

func (p Proc) nameEntry() (*store.Name, error) {
	if p.IsDescribed() {
		return p.described.Name()
	}
	return p.r.Symbols.NameEntry(p.id.symbol())
}

func (p Proc) describe() (model.Procedure, error) {
	unknown := model.Procedure{Symbol: model.NoSymbol, FirstLine: -1, LastLine: -1, OuterLastLine: -1, FromRows: true}
	if !p.IsDescribed() {
		unknown.Symbol = p.id.symbol()
		return unknown, nil
	}
	if err := p.r.Store.Unchanged(); err != nil {
		return unknown, err
	}
	return p.described.Describe()
}

// Symbol returns the procedure's symbol, or fails with status.NoProcSym.
func (p Proc) Symbol() (int, error) {
	if symbol, ok := p.partSymbol(); ok {
		return symbol, nil
	}
	described, err := p.describe()
	if described.Symbol >= 0 {
		return described.Symbol, nil
	}
	if err != nil {
		return 0, err
	}
	if described.Symbol == model.SymbolAtEntry {
		name, _ := p.Name()
		if symbol, ok := p.r.Symbols.AliasNamed(name, p.entry); ok {
			return symbol, nil
		}
		if piece, ok := p.r.Symbols.PieceAround(p.entry); ok && piece.Entry() == p.entry {
			return piece.Symbol(), nil
		}
	}
	return 0, status.NoProcSym
}

// File returns the file that holds the procedure, or fails with status.ProcFile.
func (p Proc) File() (file *srcfile.File, err error) {
	described, err := p.describe()
	if p.IsDescribed() {
		file = p.described.Unit().DescribedFile(described)
	}
	if file == nil && described.FromRows {
		file, _ = p.entryPosition()
	}
	if file == nil && !p.IsDescribed() && p.r.Units.IsEmpty() {
		file = p.r.MarkedFile(p.id.symbol())
	}
	if file == nil {
		return nil, cmp.Or(err, error(status.ProcFile))
	}
	return file, nil
}

// entryPosition returns the procedure's own file and line at its entry, or nil.
func (p Proc) entryPosition() (*srcfile.File, int) {
	s, _ := p.r.Units.Locate(p.entry)
	if !s.HasRow() {
		return nil, 0
	}
	return s.OwnPosition(p.described)
}

// Lines is core.ProcLines.
type Lines struct {
	First, Last, OuterLast int
	Alternate              bool
}

func (p Proc) ownerLines() (Lines, error) {
	d, err := p.describe()
	lines := Lines{d.FirstLine, d.LastLine, d.OuterLastLine, d.Alternate}
	if !d.FromRows || err != nil {
		return lines, err
	}
	if file, line := p.entryPosition(); lines.First < 0 && file != nil && line > 0 {
		lines.First = line
	}
	if lines.First >= 0 {
		lines.Last = max(lines.First, p.highestLine())
		lines.OuterLast = lines.Last
	}
	return lines, nil
}

// highestLine goes through the rows of the procedure's code.
func (p Proc) highestLine() int {
	file, _ := p.File()
	if p.IsDescribed() {
		return p.described.HighestLine(file)
	}
	piece, ok := p.r.Symbols.PieceAround(p.entry)
	s, _ := p.r.Units.Locate(p.entry)
	if !ok || s.Unit() == nil {
		return 0
	}
	claim, _ := s.Unit().Ranges().Around(p.entry)
	return s.HighestLine(unit.Proc{}, file, uint32(min(piece.Range().End, claim.End)-p.entry))
}
