package ecoff

import (
	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// scope places a local symbol among the others; each field is a local's index or none.
type scope struct {
	outer     int32 // the opener around it; for an stEnd, the one that it closes
	procedure int32 // the innermost procedure that it is, or is in
	end       int32 // for an opener, its stEnd, or unclosed
}

const unclosed = -2

func (t *Tables) matchScopes() []scope {
	scopes := arena.Make[scope](t.arena, t.localCount())
	for i := range scopes {
		scopes[i] = scope{none, none, none}
	}
	for _, o := range t.localOwners() {
		o.limit = min(o.limit, len(scopes))
		t.matchEnds(o, scopes)
		open := int32(none)
		for i := o.first; i < o.limit; i++ {
			for open != none && int(scopes[open].end) < i {
				open = scopes[open].outer
			}
			s := &scopes[i]
			if s.outer = open; open != none {
				s.procedure = scopes[open].procedure
			}
			if s.end != none && t.local(i).procedure() {
				s.procedure = int32(i)
			}
			if s.end >= 0 {
				open = int32(i)
			}
		}
	}
	return scopes
}

// matchEnds pairs one file's openers and ends. Each points at the other, and either will do.
func (t *Tables) matchEnds(o owner, scopes []scope) {
	for i := o.first; i < o.limit; i++ {
		s := t.local(i)
		if s.kind() == model.StEnd {
			if opener := o.first + s.index(); opener < i && scopes[opener].end < 0 && t.local(opener).mayOpen() {
				scopes[opener].end = int32(i)
			}
		} else if after, ok := t.afterScope(t.file(o.file), s); ok {
			scopes[i].end = unclosed
			if end := o.first + after - 1; i < end && end < o.limit && t.local(end).kind() == model.StEnd {
				scopes[i].end = int32(end)
			}
		}
	}
}

func (s symr) mayOpen() bool {
	return s.procedure() || !s.stab() && (s.kind() == model.StFile || s.kind() == model.StBlock || s.kind() == model.StNamespace)
}

// afterScope returns the index in file of the symbol after the scope that s opens, if it opens
// one. Alternate entries and their blocks do not.
func (t *Tables) afterScope(file fdr, s symr) (int, bool) {
	if !s.mayOpen() || s.index() == indexNil {
		return 0, false
	}
	if !s.procedure() {
		return s.index(), true
	}
	word, _ := t.aux(file, s.index())
	return int(int32(word)), int32(word) != none
}

func (t *Tables) scopeOf(index int) (scope, error) {
	switch {
	case index < t.localCount():
		return t.scopes()[index], nil
	case t.symbol(index).external():
		return scope{}, status.InvalidSym
	}
	return scope{none, none, none}, nil
}

// OuterScope returns the file, procedure or block around a local symbol.
func (t *Tables) OuterScope(index int) (int, error) {
	s, err := t.scopeOf(index)
	if err == nil && s.outer == none {
		err = status.SymOuter
	}
	return int(s.outer), err
}

// EndSymbol returns the stEnd of the scope that a local symbol opens, or else lies in.
func (t *Tables) EndSymbol(index int) (int, error) {
	s, err := t.scopeOf(index)
	if err != nil {
		return 0, err
	}
	if s.end == none && s.outer != none {
		s = t.scopes()[s.outer]
	}
	if s.end < 0 {
		return 0, status.NoEndSym
	}
	return int(s.end), nil
}

// ProcEndSymbol returns the stEnd of the procedure that a symbol is, or lies in.
func (t *Tables) ProcEndSymbol(index int) (int, error) {
	if s := t.symbol(index); s.external() {
		var ok bool
		if index, ok = t.localProcedure(s); !ok {
			return 0, status.SymOuter
		}
	}
	s, _ := t.scopeOf(index)
	if s.procedure == none {
		return 0, status.SymOuter
	}
	return t.EndSymbol(int(s.procedure))
}

// FrameSymbol returns the variable at or below an offset from a procedure's frame register, and
// how far past its start the offset is.
func (t *Tables) FrameSymbol(procedure, offset int) (symbol, distance int, err error) {
	procedure = int(t.procedures().entries[procedure].main)
	p, opener := t.procedure(procedure), t.procedureSymbol(procedure)
	if opener < 0 || opener >= t.localCount() {
		return 0, 0, status.FileStripped
	}
	symbol = none
	scopes := t.scopes()
	for i := opener + 1; i < int(scopes[opener].end); i++ {
		slot, ok := frameSlot(p, t.local(i))
		if ok && int(scopes[i].procedure) == opener && 0 <= slot && slot <= offset && (symbol == none || offset-slot < distance) {
			symbol, distance = i, offset-slot
		}
	}
	switch {
	case offset >= p.frameSize() && (symbol == none || !t.inParameter(symbol, distance)):
		return 0, 0, status.FrameOffsetRange
	case symbol == none:
		return 0, 0, status.FrameOffset
	}
	return symbol, distance, nil
}

const (
	argumentSize         = 8
	argumentsInRegisters = 6
)

func frameSlot(p pdr, s symr) (int, bool) {
	if s.class() != model.ScAbs && s.class() != model.ScVar || s.stab() {
		return 0, false
	}
	slot := p.frameSize() + int(int64(s.value()))
	if s.kind() == model.StParam {
		return slot - argumentsInRegisters*argumentSize, true
	}
	return slot - p.localsOffset(), s.kind() == model.StLocal
}

// inParameter reports whether distance stays within a parameter. The caller's frame holds those
// that do not fit in registers.
func (t *Tables) inParameter(symbol, distance int) bool {
	s := t.local(symbol)
	if s.kind() != model.StParam {
		return false
	}
	size, _ := t.Size(symbol)
	return distance < argumentSize || s.class() == model.ScAbs && uint64(distance) < size
}
