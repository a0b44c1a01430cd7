package core

import "libstuwx/core/status"

// A lookup is a chain of reads that each miss the cache. A batch takes a group of addresses through
// each link together, in loops so short that the reads of different addresses overlap. Those loops
// add up what they read, so that the compiler keeps them.

// groupSize is how many addresses go through the stages together.
const groupSize = 64

// pendingLookup is a lookup between stages. The stages serve only the common case, an address with
// a line and a procedure whose tables are decoded and whole; for any other they leave procedure nil.
type pendingLookup struct {
	unit      *unit
	procedure *procedure
	inlines   *inlineTable
	position  row
	key, row  uint32
	// guess is a position in the table that is being searched.
	guess, call int32
}

type lookupGroup struct {
	lookups [groupSize]pendingLookup
	// frames is the buffer for one address's answer.
	frames  []Frame
	fetched uint32
}

var idleGroups idle[lookupGroup]

// giveBack first drops what points into the object, which may be closed next.
func (g *lookupGroup) giveBack() {
	clear(g.lookups[:])
	clear(g.frames[:cap(g.frames)])
	idleGroups.put(g)
}

// advance takes each address as far as the stages can.
func (g *lookupGroup) advance(x *unitIndex, addresses []uint64) []pendingLookup {
	lookups := g.lookups[:len(addresses)]
	if clear(lookups); x == nil {
		return lookups
	}
	var room [groupSize]*pendingLookup
	going := g.findUnits(x, addresses, room[:0])
	going = g.findProcedures(g.findRows(going))
	g.findCalls(g.findInlineTables(going))
	return lookups
}

func (g *lookupGroup) findUnits(x *unitIndex, addresses []uint64, going []*pendingLookup) []*pendingLookup {
	fetched, lookups := uint32(0), g.lookups[:len(addresses)]
	for i, address := range addresses {
		lookups[i].guess = int32(x.Guess(address))
	}
	for i := range lookups {
		fetched += x.Fetch(int(lookups[i].guess))
	}
	for i, address := range addresses {
		l := &lookups[i]
		if u, key := x.unitIn(x.FindFrom(int(l.guess), address), address); u != nil && u.linked.Load() {
			l.unit, l.key, going = u, key, append(going, l)
		}
	}
	for _, l := range going {
		fetched += l.unit.lines.Value.starts.Fetch(l.key)
	}
	g.fetched += fetched
	return going
}

func (g *lookupGroup) findRows(going []*pendingLookup) []*pendingLookup {
	fetched, kept := uint32(0), going[:0]
	for _, l := range going {
		if l.row = l.unit.lines.Value.starts.Through(l.key); l.row != noRow {
			kept = append(kept, l)
		}
	}
	for _, l := range kept {
		lines := &l.unit.lines.Value
		fetched += uint32(lines.places[l.row]) + uint32(lines.details[l.row])
	}
	g.fetched += fetched
	return kept
}

func (g *lookupGroup) findProcedures(going []*pendingLookup) []*pendingLookup {
	fetched, kept := uint32(0), going[:0]
	unnoted := make([]*pendingLookup, 0, groupSize)
	for _, l := range going {
		lines := &l.unit.lines.Value
		if _, l.position.place = lines.unpack(l.row, lines.places[l.row]); l.position.line == 0 {
			continue
		}
		l.position.detail = lines.detail(l.row)
		if number, ok := lines.starts.Noted(l.key); ok {
			l.procedure, kept = &l.unit.procs.Value.procs[number], append(kept, l)
		} else {
			unnoted = append(unnoted, l)
		}
	}
	for _, l := range unnoted {
		l.guess = int32(l.unit.procs.Value.Guess(l.key))
	}
	for _, l := range unnoted {
		fetched += l.unit.procs.Value.Fetch(int(l.guess))
	}
	for _, l := range unnoted {
		procs := &l.unit.procs.Value
		if number := procs.atFrom(l.guess, l.key); number != noOwner {
			l.procedure, kept = &procs.procs[number], append(kept, l)
		}
	}
	for _, l := range kept {
		fetched += uint32(l.procedure.inlined.Load()) + uint32(len(l.unit.knownPath(l.position.file)))
	}
	g.fetched += fetched
	return kept
}

func (g *lookupGroup) findInlineTables(going []*pendingLookup) []*pendingLookup {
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

func (g *lookupGroup) findCalls(going []*pendingLookup) {
	fetched, kept := uint32(0), going[:0]
	for _, l := range going {
		fetched += uint32(len(l.inlines.Entries)) + uint32(l.inlines.failure)
	}
	for _, l := range going {
		l.guess = int32(l.inlines.Guess(l.key))
	}
	for _, l := range going {
		fetched += l.inlines.Fetch(int(l.guess))
	}
	for _, l := range going {
		if l.inlines.failure != status.OK {
			l.procedure = nil
		} else if l.call = l.inlines.atFrom(l.guess, l.key); l.call != noOwner {
			l.guess, kept = l.call, append(kept, l)
		}
	}
	// Out along the chains, a level at a time.
	for len(kept) > 0 {
		for _, l := range kept {
			fetched += l.inlines.calls[l.guess].site.line
		}
		going, kept = kept, kept[:0]
		for _, l := range going {
			if l.guess = l.inlines.calls[l.guess].parent; l.guess != noOwner {
				kept = append(kept, l)
			}
		}
	}
	g.fetched += fetched
}
