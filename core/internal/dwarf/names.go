package dwarf

import (
	"libstuwx/core/internal/model"
)

// maxReferences limits the chain from an entry through its origins and specifications.
const maxReferences = 32

// chain steps from an entry to the ones that it completes, which may be in other units or files.
type chain struct {
	entry
	// owner is the unit of the current entry; file indexes and the language are that unit's.
	owner  *openUnit
	offset uint64
	hops   int
	err    error
}

func (c *chain) start(u *unit, ref model.ScopeRef) bool {
	c.owner, c.err = u.withEntries()
	return c.err == nil && c.moveTo(c.owner, uint64(ref))
}

func (c *chain) moveTo(owner *openUnit, offset uint64) bool {
	c.owner, c.offset, c.err = owner, offset, owner.entryAt(offset, &c.entry)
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
		c.err = pastLimit("DWARF entries are", maxReferences, "references in a chain")
		return false
	}
	return c.moveTo(target, offset)
}

// Name implements model.Unit. A linkage name anywhere in the chain is preferred.
func (u *unit) Name(ref model.ScopeRef) (name model.ScopeName, firstErr error) {
	var c chain
	var language uint16
	for ok := c.start(u, ref); ok; ok = c.advance() {
		linkage, err := c.owner.stringOf(&c.entry, slotLinkageName)
		if linkage != "" {
			return model.ScopeName{Text: linkage}, nil
		}
		if firstErr = either(firstErr, err); c.owner.language != 0 { // a partial unit has none
			language = c.owner.language
		}
		if name.Text == "" {
			name.Text, err = c.owner.stringOf(&c.entry, slotName)
			name.Unqualified, firstErr = manglesNames(language), either(firstErr, err)
		}
	}
	return name, either(firstErr, c.err)
}

// Describe implements model.Unit.
func (u *unit) Describe(procedure model.ScopeRef) (_ model.Procedure, err error) {
	p := model.Procedure{Symbol: model.SymbolAtEntry, FirstLine: -1, LastLine: -1, OuterLastLine: -1, FromRows: true}
	var c chain
	for ok := c.start(u, procedure); ok && (p.FileUnit == nil || p.FirstLine < 0); ok = c.advance() {
		if line := c.position(slotDeclLine, 0, &err); p.FirstLine < 0 && line != 0 {
			p.FirstLine = int(line)
		}
		if p.FileUnit == nil && c.has(slotDeclFile) {
			p.FileUnit, p.File = c.owner.unit, c.position(slotDeclFile, model.NoFile, &err)
			if c.owner.skeleton != nil {
				p.FileUnit = c.owner.skeleton.unit
			}
		}
	}
	return p, either(err, c.err)
}
