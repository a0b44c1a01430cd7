package dwarf

import (
	"cmp"

	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// maxNesting limits how deep entries may lie within each other.
const maxNesting = 1024

// walker goes through a unit's entries without recursion, stopping only at those with code.
type walker struct {
	*openUnit
	c cursor.Cursor
	// depth counts the open entries above the next one, from where the walk began.
	depth int
	// shallowest is the least depth on the way to the last stop. Scopes from there down are closed.
	shallowest int
	err        error
}

func (u *openUnit) walkFrom(offset uint64) walker {
	return walker{openUnit: u, c: cursor.At(u.bytes, offset, u.data.Big)}
}

// next moves to the attributes of the next procedure or inlined call, which the caller must read
// or skip, and returns its abbreviation and offset. It returns nil once depth is back at 0.
func (w *walker) next() (*abbrev, int) {
	data, dense := w.c.Data, w.abbrevs.dense
	pos, depth := w.c.Pos, w.depth
	shallowest := depth
	for uint(pos) < uint(len(data)) && depth > 0 {
		start, code := pos, uint64(data[pos])
		pos++
		if code == 0 {
			depth--
			shallowest = min(shallowest, depth)
			continue
		}
		if code >= 0x80 {
			if pos < len(data) && data[pos] < 0x80 {
				code, pos = code&0x7f|uint64(data[pos])<<7, pos+1
			} else {
				w.c.Pos = start
				code = w.c.ULEB()
				pos = w.c.Pos
			}
		}
		var a *abbrev
		if code < uint64(len(dense)) && dense[code].role != roleUndefined {
			a = &dense[code]
		} else if a = w.abbrevs.findSparse(code); a == nil {
			w.err = w.damaged(uint64(start))
			return nil, 0
		}
		if a.role >= roleProcedure {
			w.c.Pos, w.depth, w.shallowest = pos, depth, shallowest
			return a, start
		}
		if a.steps > 0 {
			pos = w.afterSteps(pos, a)
		}
		pos += int(a.tail)
		if a.children {
			if a.role == roleBarren && a.endsInSibling {
				if sibling, ok := w.sibling(pos); ok {
					pos = sibling
					continue
				}
			}
			depth++
		}
	}
	// Some producers leave out the closing entries at the end of a unit.
	if pos > len(data) || w.c.Failed() {
		w.err = w.damaged(w.offset)
	}
	w.c.Pos, w.depth = min(pos, len(data)), depth
	return nil, 0
}

// afterSteps passes over an entry's attributes up to its tail.
func (w *walker) afterSteps(pos int, a *abbrev) int {
	data := w.c.Data
	for _, s := range w.abbrevs.steps[a.firstStep:][:a.steps] {
		if pos += int(s.gap); uint(pos) >= uint(len(data)) {
			return len(data) + 1
		}
		switch first := data[pos]; {
		case s.form.width == widthBlockULEB && first < 0x80:
			pos += 1 + int(first)
		case s.form.width <= widthSLEB && first < 0x80:
			pos++
		default:
			w.c.Pos = pos
			w.read(&w.c, s.form)
			pos = w.c.Pos
		}
	}
	return pos
}

// sibling reads the link in the four bytes before pos, and trusts it only if it leads onwards.
func (w *walker) sibling(pos int) (int, bool) {
	if pos > len(w.c.Data) {
		return 0, false
	}
	link := w.c.Data[pos-4:][:4]
	relative := uint32(link[0]) | uint32(link[1])<<8 | uint32(link[2])<<16 | uint32(link[3])<<24
	if w.c.Big {
		relative = uint32(link[3]) | uint32(link[2])<<8 | uint32(link[1])<<16 | uint32(link[0])<<24
	}
	target := int(w.offset) + int(relative)
	return target, target > pos && target <= len(w.c.Data)
}

// enter reads the entry that next stopped at, and goes on to its children.
func (w *walker) enter(a *abbrev, e *entry) bool {
	start := w.c.Pos
	if w.readEntry(&w.c, a, e); a.children {
		w.depth++
	}
	if w.c.Failed() {
		w.err = w.damaged(uint64(start))
	} else if w.depth > maxNesting {
		w.err = status.Errorf(status.ObjectInvalid, "DWARF entries are past the limit of %d levels of nesting", maxNesting)
	}
	return w.err == nil
}

// enterFirst enters the entry at which the walk begins.
func (w *walker) enterFirst(e *entry) bool {
	start := w.c.Pos
	a := w.abbrevs.find(w.c.ULEB())
	if a == nil {
		w.err = w.damaged(uint64(start))
		return false
	}
	return w.enter(a, e)
}

// skip passes over the entry that next stopped at, and its children too if a link allows that.
func (w *walker) skip(a *abbrev) {
	pos := w.afterSteps(w.c.Pos, a) + int(a.tail)
	if a.children {
		w.depth++
		if a.endsInSibling {
			if sibling, ok := w.sibling(pos); ok {
				pos = sibling
				w.depth--
			}
		}
	}
	w.c.Seek(uint64(pos))
}

// enclosing is the chain of scopes around the walk's position.
type enclosing []struct{ depth, scope int32 }

// at drops the scopes that were closed on the way up to depth.
func (e enclosing) at(depth int) enclosing {
	for len(e) > 0 && int(e[len(e)-1].depth) >= depth {
		e = e[:len(e)-1]
	}
	return e
}

func (e enclosing) with(depth int, scope int32) enclosing {
	return append(e, struct{ depth, scope int32 }{int32(depth), scope})
}

func (e enclosing) innermost() int32 {
	if len(e) == 0 {
		return noScope
	}
	return e[len(e)-1].scope
}

const (
	noScope = -1
	// foreignScope stands for a nested procedure, whose inlined calls are its own.
	foreignScope = -2
)

// ReadProcedures implements model.Unit.
func (u *unit) ReadProcedures(into *model.Scopes) (firstErr error) {
	o, err := u.withEntries()
	if err != nil {
		return err
	}
	var e entry
	w, open := o.walkFrom(o.rootOffset), make(enclosing, 0, 16)
	for ok := w.enterFirst(&e); ok; {
		a, offset := w.next()
		if a == nil {
			break
		}
		depth := w.depth
		open = open.at(w.shallowest)
		if a.role == roleInline {
			if scope := open.innermost(); scope != noScope {
				into.Scopes[scope].HasInlines = true
			}
			w.skip(a)
		} else if ok = w.enter(a, &e); ok {
			scope, err := o.addProcedure(&e, offset, into)
			open, firstErr = open.with(depth, scope), cmp.Or(firstErr, err)
		}
	}
	return cmp.Or(firstErr, w.err)
}

func (u *openUnit) addProcedure(e *entry, offset int, into *model.Scopes) (scope int32, err error) {
	// HP's summary has nameless procedures, to which the symbols add all that is missing.
	if u.actualLines != absent && !e.has(slotName) && !e.has(slotOrigin) && !e.has(slotSpecification) {
		return noScope, nil
	}
	scope, first := int32(len(into.Scopes)), len(into.Ranges)
	err = u.eachRange(e, func(start, end uint64) {
		if r, ok := u.data.live(start, end); ok {
			into.Ranges = append(into.Ranges, model.ScopeRange{Range: r, Scope: scope})
		}
	})
	if len(into.Ranges) == first {
		return noScope, err
	}
	// Compilers list the part with the entry point first, wherever the cold part ends up.
	entry := into.Ranges[first].Start
	if stated := e.get(slotEntryPC); stated.class == classAddress || stated.class == classAddressIndex {
		entry = u.address(stated) + u.data.Bias
	}
	into.Scopes = append(into.Scopes, model.Scope{Ref: model.ScopeRef(offset), Entry: entry})
	return scope, err
}

// ReadInlines implements model.Unit.
func (u *unit) ReadInlines(procedure model.ScopeRef, into *model.Scopes) (firstErr error) {
	o, err := u.withEntries()
	if err != nil {
		return err
	}
	var e entry
	w, open := o.walkFrom(uint64(procedure)), make(enclosing, 0, 64)
	for ok := w.enterFirst(&e); ok; {
		a, offset := w.next()
		if a == nil {
			break
		}
		depth := w.depth
		open = open.at(w.shallowest)
		if ok = w.enter(a, &e); !ok || a.role == roleProcedure || open.innermost() == foreignScope {
			open = open.with(depth, foreignScope)
			continue
		}
		scope := int32(len(into.Scopes))
		into.Scopes = append(into.Scopes, model.Scope{
			Ref: o.namingEntry(&e, offset), Parent: open.innermost(), CallFile: fileIndex(&e, slotCallFile),
			CallLine: uint32(e.number(slotCallLine)), CallColumn: uint32(e.number(slotCallColumn)),
		})
		open = open.with(depth, scope)
		firstErr = cmp.Or(firstErr, o.eachRange(&e, func(start, end uint64) {
			into.Ranges = append(into.Ranges, model.ScopeRange{Range: o.data.biased(start, end), Scope: scope})
		}))
	}
	return cmp.Or(firstErr, w.err)
}

// namingEntry skips the first step towards an inlined call's name, so that calls of one function
// have one ScopeRef.
func (u *openUnit) namingEntry(e *entry, offset int) model.ScopeRef {
	if origin := e.get(slotOrigin); origin.class == classUnitReference && !e.has(slotName) && !e.has(slotLinkageName) {
		return model.ScopeRef(u.offset + origin.number)
	}
	return model.ScopeRef(offset)
}

// fileIndex does not take an absent attribute for 0, which is a real file from version 5 on.
func fileIndex(e *entry, slot slot) uint32 {
	if !e.has(slot) {
		return model.NoFile
	}
	return uint32(e.number(slot))
}
