package lookup

import (
	"cmp"

	"libstuwx/core/internal/names"
	"libstuwx/core/internal/store"
	"libstuwx/core/internal/unit"
)

// Frames appends the inlined calls at an address from the innermost out, and then the procedure.
func (r *Resolver) Frames(address uint64, flags names.Flags, frames []unit.Frame) ([]unit.Frame, error) {
	s, damage := r.Units.Locate(address)
	p, _ := s.Proc()
	return r.appendSite(frames, address, s, p, unit.Form{Names: flags}, damage)
}

// TraceAt is FunctionAt and brief Frames in one search.
func (r *Resolver) TraceAt(address uint64, frames []unit.Frame) (function string, offset uint64, _ []unit.Frame, miss error) {
	s, damage := r.Units.Locate(address)
	p, ok := s.Proc()
	if ok {
		function, ok = r.symbolOver(p, address)
	}
	if ok {
		offset = r.layout.InstructionAt(address) - p.Entry()
	} else {
		function, offset, _ = r.FunctionAt(address)
	}
	frames, miss = r.appendSite(frames, address, s, p, unit.Form{Brief: true}, damage)
	return function, offset, frames, miss
}

// symbolOver returns the name of the symbol that covers a procedure from its entry up to address.
func (r *Resolver) symbolOver(p unit.Proc, address uint64) (string, bool) {
	if name, ok := p.NotedSymbol(address); ok {
		return name, true
	}
	piece, ok := r.Symbols.PieceAround(address)
	if ok && piece.Range().Start == p.Entry() && piece.Entry() == r.layout.InstructionAt(p.Entry()) {
		if name, err := piece.Name(r.describedName); err == nil {
			p.NoteSymbol(name, piece.Range().End-piece.Entry())
		}
	}
	return p.NotedSymbol(address)
}

// appendSite appends the frames of a site, whose procedure is p or none.
func (r *Resolver) appendSite(frames []unit.Frame, address uint64, s unit.Site, p unit.Proc, form unit.Form, damage error) (_ []unit.Frame, miss error) {
	if s.Line() == 0 {
		miss = r.whyNoLine(address, s, damage)
	}
	if p.Unit() != nil {
		frames, incomplete := s.AppendFrames(frames, p, form)
		if incomplete != nil {
			miss = incomplete
		}
		return frames, miss
	}
	if s.Unit() != nil {
		miss = cmp.Or(s.Unit().ProcsErr(), miss)
	}
	named, ok := r.procAt(address, s)
	if !ok && !s.HasRow() {
		return frames, miss
	}
	frames, frame, incomplete := s.AppendUnnamed(frames, form)
	if ok {
		name, err := named.nameEntry()
		incomplete = cmp.Or(incomplete, err, frame.SetName(r.Store, name, form.Names, nil))
	}
	return frames, cmp.Or(incomplete, miss)
}

// FunctionAt returns what a stack trace calls an address: a name and the offset from it.
func (r *Resolver) FunctionAt(address uint64) (name string, offset uint64, err error) {
	instruction := r.layout.InstructionAt(address)
	if piece, ok := r.Symbols.PieceAround(address); ok {
		name, err := piece.Name(r.describedName)
		return store.TextOf(name), max(instruction, piece.Entry()) - piece.Entry(), err
	}
	s, damage := r.Units.Locate(address)
	if p, ok := s.Proc(); ok {
		start := p.Entry()
		if start > address {
			start = address - s.OffsetInPart() // a cold part counts from its own start
		}
		name, err = r.Described(p).Name()
		return name, instruction - start, err
	}
	if symbol, start, ok := r.Symbols.ConstantAround(address); ok {
		name, err = r.Symbols.Name(symbol)
		return name, address - start, err
	}
	return "", 0, r.whyNoProc(address, s, damage)
}

// describedName returns the name of the described procedure at an address, or "".
func (r *Resolver) describedName(address uint64) string {
	p, ok := r.DescribedAt(address)
	if !ok {
		return ""
	}
	name, _ := p.Name()
	return store.TextOf(name)
}
