package dwarf

import (
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// maxReferences limits the chain from an entry through its origins and specifications.
const maxReferences = 32

// chain steps from an entry to the ones that it completes, which may be in other units or files.
type chain struct {
	entry
	// owner is the unit of the current entry; file indexes and the language are that unit's.
	owner *openUnit
	hops  int
	err   error
}

func (c *chain) start(u *unit, ref model.ScopeRef) bool {
	if c.owner, c.err = u.withEntries(); c.err == nil {
		c.err = c.owner.entryAt(uint64(ref), &c.entry)
	}
	return c.err == nil
}

func (c *chain) advance() bool {
	reference := c.get(slotOrigin)
	if !c.has(slotOrigin) {
		reference = c.get(slotSpecification)
	}
	target, offset, err := c.owner.follow(reference)
	if c.err = err; target == nil {
		return false
	}
	if c.hops++; c.hops > maxReferences {
		c.err = status.Errorf(status.ObjectInvalid, "DWARF entries are past the limit of %d references in a chain", maxReferences)
		return false
	}
	c.owner, c.err = target, target.entryAt(offset, &c.entry)
	return c.err == nil
}

// Name implements model.Unit. A linkage name anywhere in the chain is preferred.
func (u *unit) Name(ref model.ScopeRef) (name model.ScopeName, err error) {
	var c chain
	var language uint16
	for ok := c.start(u, ref); ok; ok = c.advance() {
		if linkage := c.owner.stringOf(&c.entry, slotLinkageName); linkage != "" {
			return model.ScopeName{Text: linkage}, nil
		}
		if c.owner.language != 0 { // a partial unit has none
			language = c.owner.language
		}
		if name.Text == "" {
			name = model.ScopeName{Text: c.owner.stringOf(&c.entry, slotName), Unqualified: manglesNames(language)}
		}
	}
	return name, c.err
}

// Describe implements model.Unit.
func (u *unit) Describe(procedure model.ScopeRef) (model.Procedure, error) {
	p := model.Procedure{Symbol: model.SymbolAtEntry, FirstLine: -1, LastLine: -1, OuterLastLine: -1, FromRows: true}
	var c chain
	for ok := c.start(u, procedure); ok && (p.FileUnit == nil || p.FirstLine < 0); ok = c.advance() {
		if p.FirstLine < 0 && c.number(slotDeclLine) != 0 {
			p.FirstLine = int(uint32(c.number(slotDeclLine)))
		}
		if p.FileUnit == nil && c.has(slotDeclFile) {
			p.FileUnit, p.File = c.owner.unit, fileIndex(&c.entry, slotDeclFile)
			if c.owner.skeleton != nil {
				p.FileUnit = c.owner.skeleton.unit
			}
		}
	}
	return p, c.err
}
