package unit

import (
	"math"

	"libstuwx/core/internal/srcfile"
)

// Site is where the debugging information has an address. Its line, procedure and inlined calls
// all come from the one unit, so that they agree even where several units describe the same code.
// The zero value is nowhere.
type Site struct {
	unit *Unit
	key  uint32
	// row is a number in the unit's line table, and place is zero if it is noRow.
	row uint32
	place
}

const noRow = 0

// SiteAt returns the site of a key, and decodes the unit's lines if need be.
func (u *Unit) SiteAt(key uint32) Site {
	t := u.lines.Peek()
	if t == nil {
		t = u.lineTable()
	}
	number := t.starts.Through(key)
	if number == noRow {
		return Site{unit: u, key: key}
	}
	number, place := t.unpack(number, t.places[number])
	return Site{u, key, number, place}
}

// Unit returns nil for nowhere.
func (s Site) Unit() *Unit { return s.unit }

// HasRow reports whether the line table covers the site.
func (s Site) HasRow() bool { return s.row != noRow }

// Line returns 0 where there is no row, or the row has no line.
func (s Site) Line() uint32 { return s.line }

// File returns the file of a site that has a row, or nil.
func (s Site) File() *srcfile.File { return s.unit.File(s.file) }

// FileErr returns why File gives nil, if that is a failure.
func (s Site) FileErr() (err error) {
	if s.HasRow() {
		_, err = s.unit.fileOrFailure(s.file)
	}
	return err
}

// Proc returns the procedure that the debugging information has at the site.
func (s Site) Proc() (Proc, bool) {
	u := s.unit
	if u == nil {
		return Proc{}, false
	}
	if u.linked.Load() {
		if number, ok := u.lines.Peek().starts.Noted(s.key); ok {
			return Proc{u, &u.procs.Peek().procs[number], int32(number)}, true
		}
	}
	t := u.procTable()
	if number := t.at(s.key); number != noOwner {
		return Proc{u, &t.procs[number], number}, true
	}
	return Proc{}, false
}

// Extent returns how many keys, from the site's own on, have its row and its procedure.
func (s Site) Extent() uint32 {
	end, procs := uint32(math.MaxUint32), s.unit.procTable()
	if next := procs.Find(s.key) + 1; next < len(procs.Entries) {
		end = procs.Entries[next].Key
	}
	return min(end, s.unit.lineTable().starts.After(s.key)) - s.key
}

// OffsetInPart returns how far the site lies into the part of its procedure that holds it.
func (s Site) OffsetInPart() uint64 {
	procs := s.unit.procTable()
	return uint64(s.key - procs.Entries[procs.Find(s.key)].Key)
}

// OwnPosition returns the site's file and line, or inside code that is inlined into p those of the
// outermost call. It takes the zero Proc too.
func (s Site) OwnPosition(p Proc) (*srcfile.File, int) {
	if s.unit == p.unit && p.mayInline(s.key) {
		table := s.unit.inlineTable(p.procedure)
		for number := table.at(s.key); number != noOwner; number = table.calls[number].parent {
			s.place = table.calls[number].place
		}
	}
	return s.File(), int(s.line)
}

// HighestLine returns the highest line of file that is p's own, in so many keys from the site.
func (s Site) HighestLine(p Proc, file *srcfile.File, keys uint32) (highest int) {
	for key, table := s.key, s.unit.lineTable(); key-s.key < keys; key = table.starts.After(key) {
		if own, line := s.unit.SiteAt(key).OwnPosition(p); own == file {
			highest = max(highest, line)
		}
	}
	return highest
}
