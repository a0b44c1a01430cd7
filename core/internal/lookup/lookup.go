// Package lookup holds the rules by which units and symbols together answer for an address: what
// falls back on what, and which status a miss gets.
package lookup

import (
	"cmp"
	"math"
	"path"
	"slices"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/srcfile"
	"libstuwx/core/internal/store"
	"libstuwx/core/internal/symtab"
	"libstuwx/core/internal/unit"
	"libstuwx/core/internal/unitindex"
	"libstuwx/core/status"
)

// Resolver answers for one object, and is safe for concurrent use. Its methods do as those of the
// same names in package core say.
type Resolver struct {
	Store     *store.Store
	Reader    model.Reader
	Files     *srcfile.Table
	Symbols   *symtab.Index
	Units     *unitindex.Index
	View      *View
	layout    *model.Layout
	variables lazy.Cell[[]unit.Variable]
	parts     lazy.Cell[[]part]
}

// New reads nothing.
func New(s *store.Store, reader model.Reader) *Resolver {
	r := &Resolver{Store: s, Reader: reader, View: arena.New[View](&s.Arena), layout: reader.Layout()}
	r.Files, r.Symbols = srcfile.NewTable(&s.Arena, &r.View.files), symtab.New(s, reader, &r.View.symbols)
	r.Units = unitindex.New(&unit.Object{Store: s, Files: r.Files, Symbols: r.Symbols}, reader, &r.View.units)
	r.View.instructionMask = r.layout.InstructionAt(math.MaxUint64)
	return r
}

// LineAt returns the source line of a text address.
func (r *Resolver) LineAt(address uint64) (int, error) {
	s, damage := r.Units.Locate(address)
	if s.Line() == 0 {
		return 0, r.whyNoLine(address, s, damage)
	}
	return int(s.Line()), nil
}

// FileAt returns the file of that line, or without one that of the procedure.
func (r *Resolver) FileAt(address uint64) (srcfile.ID, error) {
	s, damage := r.Units.Locate(address)
	file := r.fileOf(s)
	if file == nil {
		return 0, r.whyNoLine(address, s, cmp.Or(damage, s.FileErr(), r.Store.Unchanged()))
	}
	return file.Value.ID(), nil
}

func (r *Resolver) fileOf(s unit.Site) *srcfile.File {
	if s.HasRow() {
		return s.File()
	}
	if p, ok := s.Proc(); ok {
		file, _ := r.Described(p).File()
		return file
	}
	return nil
}

// ProcAt returns the physical procedure that holds a text address.
func (r *Resolver) ProcAt(address uint64) (Proc, error) {
	s, damage := r.Units.Locate(address)
	p, ok := r.procAt(address, s)
	if !ok {
		return Proc{}, r.whyNoProc(address, s, damage)
	}
	if !p.IsDescribed() {
		if s.Unit() != nil {
			damage = cmp.Or(damage, s.Unit().ProcsErr())
		}
		// A symbol stands in for a section that could not be expanded only if the answer is the same.
		if piece, _ := r.Symbols.PieceAround(address); status.Of(damage) == status.Decompress && !piece.IsUnambiguous() {
			return Proc{}, damage
		}
	}
	return p, nil
}

// procAt falls back on the symbols.
func (r *Resolver) procAt(address uint64, s unit.Site) (Proc, bool) {
	if p, ok := s.Proc(); ok {
		return r.Described(p), true
	}
	if piece, ok := r.Symbols.PieceAround(address); ok {
		return r.ProcOfPiece(piece), true
	}
	return Proc{}, false
}

// DescribedAt returns the procedure that the debugging information has at an address.
func (r *Resolver) DescribedAt(address uint64) (unit.Proc, bool) {
	s, _ := r.Units.Locate(address)
	return s.Proc()
}

// MarkedFile returns the file that the symbol table puts a local symbol in, or nil.
func (r *Resolver) MarkedFile(symbol int) *srcfile.File {
	mark, ok := r.Symbols.MarkOf(symbol)
	if !ok {
		return nil
	}
	return r.Files.Intern(model.SourceFile{Path: [3]string{mark.Name}, Language: model.LangNil, NoLines: true}, new(srcfile.Slot))
}

// SymbolTableFileAt returns the name of the mark before the local function at an address.
func (r *Resolver) SymbolTableFileAt(address uint64) (string, error) {
	if piece, ok := r.Symbols.PieceAround(address); ok {
		if mark, ok := r.Symbols.MarkOf(piece.Symbol()); ok {
			return mark.Name, nil
		}
	}
	return "", status.SymFile
}

// LineAddresses returns, in ascending order, each address at which code for a source line begins.
func (r *Resolver) LineAddresses(file string, line int) (addresses []uint64, err error) {
	if err := r.Store.Unchanged(); err != nil {
		return nil, err
	}
	search := unit.LineSearch{Ending: path.Clean(file), Line: line}
	r.Store.InBulk(func() {
		units, _ := r.Units.All()
		for _, u := range units {
			search.Add(u)
		}
	})
	switch addresses = search.Addresses; {
	case !search.HasFile:
		return nil, status.Errorf(status.FileRange, "the object has no source file %s", file)
	case len(addresses) == 0:
		return nil, status.LineAddr
	}
	slices.Sort(addresses)
	return slices.Compact(addresses), nil
}
