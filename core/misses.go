package core

import (
	"cmp"

	"libstuwx/core/status"
)

// The status of a lookup that finds nothing.

func (o *Object) whyNoLine(address uint64, s site, damage error) error {
	if damage != nil {
		return damage
	}
	if s.row != noRow {
		return status.AddrLine
	}
	p, ok := o.procAt(address, s)
	if !ok {
		return o.whyNoProc(address, s, nil)
	}
	if p.unit != nil {
		if described, _ := p.unit.source.Describe(p.procedure.ref); described.NoLines {
			return status.NoLines
		}
	}
	if file := o.fileOf(s); file == nil || file.Value.noLines || s.unit.lines.Value.isEmpty() {
		return status.NoLines
	}
	return status.AddrLine
}

func (o *Object) whyNoProc(address uint64, s site, damage error) error {
	if _, inText := o.textAround(address); !inText {
		return status.TextAddr
	}
	if s.unit != nil {
		damage = cmp.Or(damage, s.unit.procs.Err)
	}
	if damage != nil {
		return damage
	}
	nearest, ok := o.nearestCodeBelow(address)
	switch {
	case o.symbols.table.Err != nil && !ok:
		return o.symbols.table.Err
	case !ok && !o.hasCode() && o.reader.Stripped():
		return status.SymbolTable
	case ok && o.sectionAt(nearest) != o.sectionAt(address):
		return status.SectionsDiffer
	}
	return status.AddrProc
}

// nearestCodeBelow returns the start of the last described or named code at or below address.
func (o *Object) nearestCodeBelow(address uint64) (nearest uint64, ok bool) {
	functions := o.functions()
	if i := functions.Find(address); i >= 0 && functions.named {
		nearest, ok = functions.Entries[i].Key, true
	}
	groups := o.unitGroups()
	for number := range groups {
		g, _ := o.listGroup(groups, number)
		x := o.groupIndex(g)
		if i := x.Find(address); i >= 0 {
			nearest, ok = max(nearest, min(address, x.Entries[i].Value.end-1)), true
		}
	}
	return nearest, ok
}

// hasCode reports whether any procedure at all is known.
func (o *Object) hasCode() bool {
	_, ok := o.nearestCodeBelow(^uint64(0))
	return ok
}
