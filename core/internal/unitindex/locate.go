package unitindex

import (
	"cmp"

	"libstuwx/core/internal/unit"
	"libstuwx/core/status"
)

// Locate returns the site of address in the first unit with a row for it, or else in the first
// with a procedure. The error is that of damage which may have hidden a better answer.
func (x *Index) Locate(address uint64) (unit.Site, error) {
	if t := x.first.Load(); t != nil {
		if u, key := t.unitAt(address); u != nil {
			if s := u.SiteAt(key); s.HasRow() {
				return s, nil
			}
		}
	}
	return x.searchGroups(address)
}

// search is the best answer so far.
type search struct {
	address uint64
	best    unit.Site
	damage  error
}

func (x *Index) searchGroups(address uint64) (unit.Site, error) {
	s, inText := search{address: address}, true
	unlisted := x.eachGroup(func(l *listing) bool {
		if x.searchGroup(l, &s); s.best.HasRow() {
			return false
		}
		_, inText = x.reader.Layout().TextAround(address)
		return inText
	})
	if s.best.HasRow() || !inText {
		return s.best, nil
	}
	return s.best, cmp.Or(s.damage, unlisted)
}

func (x *Index) searchGroup(l *listing, s *search) {
	if l.keyless.Contains(s.address) && s.damage == nil {
		s.damage = status.Errorf(status.ObjectInvalid, "a unit is past the limit of 4 GB of code")
	}
	first, key := x.unitAt(l, s.address)
	if first == nil {
		return
	}
	if site := first.SiteAt(key); site.HasRow() {
		s.best = site
		return
	}
	o := x.tableOf(l).overlaps
	if o == nil {
		s.try(first)
		return
	}
	var room claimRoom
	for _, claim := range o.rivals(s.address, &room) {
		if s.try(&l.units[claim.Value]); s.best.HasRow() {
			return
		}
	}
}

// try takes a unit that claims the address.
func (s *search) try(u *unit.Unit) {
	site := u.SiteAt(keyIn(u, s.address))
	if site.HasRow() {
		s.best = site
		return
	}
	if s.best.Unit() == nil {
		if _, ok := site.Proc(); ok {
			s.best = site
		}
	}
	s.damage = cmp.Or(s.damage, u.LinesErr())
}
