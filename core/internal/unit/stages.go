package unit

import (
	"libstuwx/core/internal/idle"
	"libstuwx/core/internal/names"
	"libstuwx/internal/prefetch"
)

// A lookup is a chain of reads that each miss the cache. A batch takes a group of addresses through
// each link together, in loops so short that the reads of different addresses overlap. This is a
// second form of SiteAt, Site.Proc and Site.AppendFrames, and a test holds the two equal.

// GroupSize is how many addresses go through the stages together.
const GroupSize = 64

// pendingLookup is a lookup between stages. The stages serve only the common case, an address with
// a line and a procedure whose tables are decoded and whole; for any other they leave procedure nil.
type pendingLookup struct {
	unit      *Unit
	lines     *lineTable
	procedure *procedure
	inlines   *inlineTable
	position  row
	key, row  uint32
	// guess is a position in the table that is being searched.
	guess, call int32
}

// Group is lookups that go through the stages together. It serves one thread.
type Group struct {
	lookups [GroupSize]pendingLookup
	// Frames is a buffer for one address's answer.
	Frames []Frame
	sink   prefetch.Sink
}

var idleGroups idle.Pool[Group]

// TakeGroup returns a group to use until GiveBack.
func TakeGroup() *Group { return idleGroups.Take() }

// GiveBack first drops what points into the object, which may be closed next.
func (g *Group) GiveBack() {
	clear(g.lookups[:])
	clear(g.Frames[:cap(g.Frames)])
	idleGroups.Put(g)
}

// Begin sets the unit, or nil, and the key of a lookup.
func (g *Group) Begin(i int, u *Unit, key uint32) {
	l := &g.lookups[i]
	l.unit, l.key, l.procedure = u, key, nil
}

// Advance takes the first count lookups as far as the stages can.
func (g *Group) Advance(count int) {
	var room [GroupSize]*pendingLookup
	going := room[:0]
	for i := range g.lookups[:count] {
		if l := &g.lookups[i]; l.unit != nil && l.unit.linked.Load() {
			l.lines, going = l.unit.lines.Peek(), append(going, l)
		}
	}
	g.findCalls(findInlineTables(g.findProcedures(g.findRows(going))))
}

// Finish puts the frames of a lookup in Frames, and reports false if the stages could not serve it.
func (g *Group) Finish(i int, flags names.Flags) bool {
	l := &g.lookups[i]
	if l.procedure == nil {
		return false
	}
	var err error
	g.Frames, err = l.unit.appendScopes(g.Frames[:0], l.position, l.procedure, l.inlines, l.call, flags)
	return err == nil
}

func (g *Group) findRows(going []*pendingLookup) []*pendingLookup {
	for _, l := range going {
		l.lines.starts.Prefetch(&g.sink, l.key)
	}
	kept := going[:0]
	for _, l := range going {
		if l.row = l.lines.starts.Through(l.key); l.row != noRow {
			kept = append(kept, l)
		}
	}
	for _, l := range kept {
		prefetch.Line(&g.sink, &l.lines.places[l.row])
		prefetch.Line(&g.sink, &l.lines.details[l.row])
	}
	return kept
}

func (g *Group) findProcedures(going []*pendingLookup) []*pendingLookup {
	kept, unnoted := going[:0], make([]*pendingLookup, 0, GroupSize)
	for _, l := range going {
		if _, l.position.place = l.lines.unpack(l.row, l.lines.places[l.row]); l.position.line == 0 {
			continue
		}
		l.position.detail = l.lines.detail(l.row)
		if number, ok := l.lines.starts.Noted(l.key); ok {
			l.procedure, kept = &l.unit.procs.Peek().procs[number], append(kept, l)
		} else {
			unnoted = append(unnoted, l)
		}
	}
	for _, l := range unnoted {
		procs := l.unit.procs.Peek()
		if number := procs.atFrom(int32(procs.Guess(l.key)), l.key); number != noOwner {
			l.procedure, kept = &procs.procs[number], append(kept, l)
		}
	}
	for _, l := range kept {
		prefetch.Line(&g.sink, &l.procedure.inlined)
		if slot := l.unit.knownSlot(l.position.file); slot != nil {
			prefetch.Line(&g.sink, slot)
		}
	}
	return kept
}

func findInlineTables(going []*pendingLookup) []*pendingLookup {
	kept := going[:0]
	for _, l := range going {
		if l.call = noOwner; !l.procedure.mayInline(l.key) {
			continue
		}
		if l.inlines = l.procedure.inlines.Load(); l.inlines != nil {
			kept = append(kept, l)
		} else {
			l.procedure = nil
		}
	}
	return kept
}

func (g *Group) findCalls(going []*pendingLookup) {
	for _, l := range going {
		prefetch.Line(&g.sink, l.inlines)
		prefetch.Line(&g.sink, &l.inlines.failure)
	}
	for _, l := range going {
		l.guess = int32(l.inlines.Guess(l.key))
	}
	for _, l := range going {
		l.inlines.Prefetch(&g.sink, int(l.guess))
	}
	kept := going[:0]
	for _, l := range going {
		if l.inlines.failure != 0 {
			l.procedure = nil
		} else if l.call = l.inlines.atFrom(l.guess, l.key); l.call != noOwner {
			l.guess, kept = l.call, append(kept, l)
		}
	}
	// Out along the chains, a level at a time.
	for len(kept) > 0 {
		for _, l := range kept {
			prefetch.Line(&g.sink, &l.inlines.calls[l.guess].place)
		}
		going, kept = kept, kept[:0]
		for _, l := range going {
			if l.guess = l.inlines.calls[l.guess].parent; l.guess != noOwner {
				kept = append(kept, l)
			}
		}
	}
}
