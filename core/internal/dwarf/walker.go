package dwarf

import "libstuwx/core/internal/cursor"

// maxNesting limits how deep entries may lie within each other.
const maxNesting = 1024

func errTooDeep() error { return pastLimit("DWARF entries are", maxNesting, "levels of nesting") }

// walker goes through a unit's entries without recursion, stopping only at some.
type walker struct {
	*openUnit
	c cursor.Cursor
	// stopAt is the lowest role at which to stop.
	stopAt role
	// depth counts the open entries above the next one, from where the walk began.
	depth int
	// shallowest is the least depth on the way to the last stop. Scopes from there down are closed.
	shallowest int
	err        error
}

func (u *openUnit) walkFrom(offset uint64) walker {
	return walker{openUnit: u, c: cursor.At(u.bytes, offset, u.data.Big), stopAt: roleProcedure}
}

// next moves to the attributes of the next entry to stop at, which the caller must enter, pass
// or skip, and returns its abbreviation and offset. It returns nil once depth is back at 0.
func (w *walker) next() (*abbrev, int) {
	data, dense, stopAt := w.c.Data, w.abbrevs.dense, w.stopAt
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
		if a.role >= stopAt {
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
		w.err = w.unreadable(w.offset)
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
	w.readEntry(&w.c, a, e)
	return w.descend(a, start)
}

// pass is enter for an entry whose attributes are not wanted.
func (w *walker) pass(a *abbrev) bool {
	start := w.c.Pos
	w.c.Seek(uint64(w.afterSteps(start, a) + int(a.tail)))
	return w.descend(a, start)
}

func (w *walker) descend(a *abbrev, start int) bool {
	if a.children {
		w.depth++
	}
	if w.c.Failed() {
		w.err = w.unreadable(uint64(start))
	} else if w.depth > maxNesting {
		w.err = errTooDeep()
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
