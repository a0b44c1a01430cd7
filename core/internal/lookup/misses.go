package lookup

import (
	"cmp"
	"math"

	"libstuwx/core/internal/model"
	"libstuwx/core/internal/unit"
	"libstuwx/core/status"
)

// The status of a lookup that finds nothing.

func (r *Resolver) whyNoLine(address uint64, s unit.Site, damage error) error {
	if damage != nil {
		return damage
	}
	if s.HasRow() {
		return status.AddrLine
	}
	p, ok := r.procAt(address, s)
	if !ok {
		return r.whyNoProc(address, s, nil)
	}
	if p.IsDescribed() {
		if described, _ := p.described.Describe(); described.NoLines {
			return status.NoLines
		}
	}
	if file := r.fileOf(s); file == nil || file.Value.NoLines || !s.Unit().HasRows() {
		return status.NoLines
	}
	return status.AddrLine
}

func (r *Resolver) whyNoProc(address uint64, s unit.Site, damage error) error {
	if _, inText := r.layout.TextAround(address); !inText {
		return status.TextAddr
	}
	if s.Unit() != nil {
		damage = cmp.Or(damage, s.Unit().ProcsErr())
	}
	if expander, ok := r.Reader.(model.Expander); ok {
		damage = cmp.Or(damage, expander.LostSymbols())
	}
	if damage != nil {
		return damage
	}
	if nearest, ok := r.codeBelow(address); ok {
		if r.layout.SectionAt(nearest) != r.layout.SectionAt(address) {
			return status.SectionsDiffer
		}
		return status.AddrProc
	}
	if _, _, err := r.Symbols.Counts(); err != nil {
		return err
	}
	if _, hasCode := r.codeBelow(math.MaxUint64); !hasCode && r.Reader.Stripped() {
		return status.SymbolTable
	}
	return status.AddrProc
}

// codeBelow returns an address in the last described or named code at or below address.
func (r *Resolver) codeBelow(address uint64) (uint64, bool) {
	named, isNamed := r.Symbols.CodeBelow(address)
	described, isDescribed := r.Units.CodeBelow(address)
	return max(named, described), isNamed || isDescribed
}
