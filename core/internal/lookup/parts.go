package lookup

import "slices"

// A part is a range of a procedure's code that does not begin at its entry, such as f.cold. Listed
// as an alternate entry, it lets a search for the last entry at or below an address find the procedure.
type part struct {
	start uint64
	owner ProcID
}

// PartsByOwner returns the parts of each procedure that has any, by address. It reads the whole object.
func (r *Resolver) PartsByOwner() map[ProcID][]ProcID {
	parts, _ := r.parts.Get(r.findParts)
	byOwner := map[ProcID][]ProcID{}
	for i, p := range parts {
		byOwner[p.owner] = append(byOwner[p.owner], partFlag+ProcID(i))
	}
	return byOwner
}

// findParts asks the lookup itself at each address where its answer can change, so that the two
// agree however units and symbols overlap.
func (r *Resolver) findParts() (parts []part, _ error) {
	var bounds []uint64
	units, _ := r.Units.All()
	for _, u := range units {
		bounds = u.AppendProcBounds(bounds)
	}
	for piece := range r.Symbols.Pieces() {
		bounds = append(bounds, piece.Range().Start, piece.Range().End)
	}
	slices.Sort(bounds)
	var before Proc
	for _, address := range slices.Compact(bounds) {
		s, _ := r.Units.Locate(address)
		p, found := r.procAt(address, s)
		if found && p.entry != address && (before.r == nil || before.id != p.id) {
			parts = append(parts, part{address, p.id})
		}
		before = p
	}
	return parts, nil
}

// partNumbered returns a part that has been listed.
func (r *Resolver) partNumbered(id ProcID) (Proc, bool) {
	parts := r.parts.Peek()
	if parts == nil || id-partFlag >= ProcID(len(*parts)) {
		return Proc{}, false
	}
	found := (*parts)[id-partFlag]
	p, err := r.Proc(found.owner)
	p.part, p.partStart = id, found.start
	return p, err == nil
}

// partSymbol returns the symbol that stands at a part, if it has one of its own.
func (p Proc) partSymbol() (int, bool) {
	if p.part == 0 {
		return 0, false
	}
	piece, ok := p.r.Symbols.PieceAround(p.partStart)
	if !ok || piece.Entry() != p.partStart {
		return 0, false
	}
	return piece.Symbol(), true
}

// Lines returns the lines that the procedure spans in its file. A part, like any alternate entry,
// has a first line and no last.
func (p Proc) Lines() (Lines, error) {
	lines, err := p.ownerLines()
	if p.part == 0 {
		return lines, err
	}
	lines.Alternate, lines.Last = true, -1
	if s, _ := p.r.Units.Locate(p.partStart); s.HasRow() {
		own, _ := p.File()
		if file, line := s.OwnPosition(p.described); file == own && line > 0 {
			lines.First = line
		}
	}
	return lines, err
}
