package core

import (
	"cmp"
	"slices"

	"libstuwx/core/internal/index"
)

// site is where the debugging information has an address. Its line, procedure and inlined calls
// all come from the one unit, so that they agree even where several units describe the same code.
type site struct {
	// unit is nil if none has a row or a procedure there.
	unit *unit
	key  uint32
	// row is a number in the unit's line table, and place is zero if it is noRow.
	row uint32
	place
}

const noRow = 0

func (s site) detail() detail {
	if s.row == noRow {
		return detail{}
	}
	return s.unit.lines.Value.detail(s.row)
}

// maxCandidates limits the overlapping units that are tried for one address.
const maxCandidates = 32

// locate returns the first unit with a row for address, or else the first with a procedure. The
// error is that of damage which may have hidden a better answer.
func (o *Object) locate(address uint64) (site, error) {
	if x := o.firstUnits.Load(); x != nil {
		if u, key := x.unitAt(address); u != nil && u.lines.Filled() {
			if s := siteIn(u, key); s.row != noRow {
				return s, nil
			}
		}
	}
	return o.searchGroups(address)
}

func (o *Object) searchGroups(address uint64) (best site, damage error) {
	groups := o.unitGroups()
	damage = o.groups.Err
	for number := range groups {
		g, err := o.listGroup(groups, number)
		if u, key := o.unitAt(g, address); u != nil {
			o.lineTable(u)
			first := siteIn(u, key)
			if first.row != noRow {
				return first, nil
			}
			if best, damage = o.tryCandidates(o.groupIndex(g).candidates(first, address), best, damage); best.row != noRow {
				return best, nil
			}
		}
		if _, inText := o.textAround(address); !inText {
			return best, nil
		}
		damage = cmp.Or(damage, err)
	}
	return best, damage
}

// candidates returns first and any other units around address, tightest first.
func (x *unitIndex) candidates(first site, address uint64) (sites [maxCandidates]site) {
	sites[0] = first
	if !x.overlapping {
		return sites
	}
	claims := make([]index.Span, 0, maxCandidates)
	for i := 0; i < len(x.units) && len(claims) < maxCandidates; i++ {
		if r, ok := x.units[i].ranges.Value.around(address); ok {
			claims = append(claims, index.Tightest(r.Start, r.End, uint32(i)))
		}
	}
	slices.SortStableFunc(claims, func(a, b index.Span) int { return cmp.Compare(a.Rank, b.Rank) })
	for i, claim := range claims {
		u := &x.units[claim.Value]
		r, _ := u.ranges.Value.around(address)
		sites[i] = site{unit: u, key: r.keyOf(address)}
	}
	return sites
}

func (o *Object) tryCandidates(candidates [maxCandidates]site, best site, damage error) (site, error) {
	for _, s := range candidates {
		if s.unit == nil {
			break
		}
		o.lineTable(s.unit)
		if s = siteIn(s.unit, s.key); s.row != noRow {
			return s, nil
		}
		if best.unit == nil && o.procedureNumber(s) != noOwner {
			best = s
		}
		damage = cmp.Or(damage, s.unit.lines.Err)
	}
	return best, damage
}

// LineAt returns the source line of a text address. Inside an inlined call it is the line of the
// inlined code.
func (o *Object) LineAt(address uint64) (line int, err error) {
	if err := o.enter(); err != nil {
		return 0, err
	}
	defer o.leave(catchFaults(), &err)
	s, damage := o.locate(address)
	if s.line == 0 {
		return 0, o.whyNoLine(address, s, damage)
	}
	return int(s.line), nil
}

// FileAt returns the file of the line that LineAt gives, or without one that of the procedure.
func (o *Object) FileAt(address uint64) (_ File, err error) {
	if err := o.enter(); err != nil {
		return 0, err
	}
	defer o.leave(catchFaults(), &err)
	s, damage := o.locate(address)
	file := o.fileOf(s)
	if file == nil {
		return 0, o.whyNoLine(address, s, cmp.Or(damage, o.unchanged()))
	}
	return File(file.Value.id), nil
}

func (o *Object) fileOf(s site) *sourceFile {
	if s.row != noRow {
		return o.unitFile(s.unit, s.file)
	}
	if p, ok := o.procedureOf(s); ok {
		file, _ := o.procFile(p)
		return file
	}
	return nil
}

// ProcAt returns the physical procedure that holds a text address, never an inlined one.
func (o *Object) ProcAt(address uint64) (_ Proc, err error) {
	if err := o.enter(); err != nil {
		return 0, err
	}
	defer o.leave(catchFaults(), &err)
	s, damage := o.locate(address)
	p, ok := o.procAt(address, s)
	if !ok {
		return 0, o.whyNoProc(address, s, damage)
	}
	return p.id, nil
}

// procedureNumber returns the procedure that the debugging information has at a site, or noOwner.
func (o *Object) procedureNumber(s site) int32 {
	if s.unit == nil {
		return noOwner
	}
	if s.unit.linked.Load() {
		if number, ok := s.unit.lines.Value.starts.Noted(s.key); ok {
			return int32(number)
		}
	}
	return o.procTable(s.unit).at(s.key)
}

func (o *Object) procedureOf(s site) (procRef, bool) {
	if number := o.procedureNumber(s); number != noOwner {
		return s.unit.procRef(int(number)), true
	}
	return procRef{}, false
}

// procedureAt is procedureOf for callers that need no handle.
func (o *Object) procedureAt(s site) *procedure {
	if number := o.procedureNumber(s); number != noOwner {
		return &s.unit.procs.Value.procs[number]
	}
	return nil
}

// procAt falls back on the symbols.
func (o *Object) procAt(address uint64, s site) (procRef, bool) {
	if p, ok := o.procedureOf(s); ok {
		return p, true
	}
	if piece := o.functionAround(address); piece != nil {
		return o.procOfSymbol(piece), true
	}
	return procRef{}, false
}

// procOfSymbol keeps a function from being two procedures where its symbol reaches further than
// its debugging information.
func (o *Object) procOfSymbol(piece *functionPiece) procRef {
	entry, _ := o.locate(piece.entry)
	if p, ok := o.procedureOf(entry); ok {
		return p
	}
	return symbolProc(int(o.symbolOf(piece)), piece.entry)
}
