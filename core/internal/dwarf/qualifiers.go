package dwarf

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/model"
)

// An entry does not say what it lies in, so a unit's namespaces, classes and functions are listed
// when a name is first to be qualified.

// container is an entry that has children, and lends its name to them.
type container struct {
	start, end uint64
	parent     int // or noScope
}

// Qualifiers implements model.Qualifier.
func (u *unit) Qualifiers(ref model.ScopeRef) (scopes []string, err error) {
	var c chain
	if !c.start(u, ref) {
		return nil, c.err
	}
	for inner := c.declaredName(); c.err == nil; {
		around, ok, err := c.owner.containerOf(c.offset)
		if !ok {
			slices.Reverse(scopes)
			return scopes, err
		}
		if len(scopes) == maxNesting {
			return nil, errTooDeep()
		}
		if c.hops = 0; !c.moveTo(c.owner, around) {
			break
		}
		role, name := c.role, c.declaredName()
		if name == "" && c.has(slotSignature) {
			break // only a type unit has the name, and those are not read
		}
		scopes, inner = append(scopes, cmp.Or(name, nameless(role, inner))), name
	}
	return nil, c.err
}

// nameless spells a scope as the demangler does, but for numbers and types.
func nameless(role role, member string) string {
	switch {
	case role == roleNamespace:
		return "(anonymous namespace)"
	case strings.HasPrefix(member, "operator()"):
		return "{lambda}"
	}
	return "{unnamed type}"
}

// declaredName goes to the end of the chain, where the declaration is, and returns the first name.
func (c *chain) declaredName() (name string) {
	for ok := true; ok; ok = c.err == nil && c.advance() {
		if name == "" {
			name, c.err = c.owner.stringOf(&c.entry, slotName)
		}
	}
	return name
}

// containerOf returns the offset of the innermost container around an entry.
func (u *openUnit) containerOf(offset uint64) (around uint64, ok bool, err error) {
	all, err := u.data.containers.At(u.offset).Get(u.listContainers)
	at := sort.Search(len(all), func(i int) bool { return all[i].start >= offset }) - 1
	for at != noScope && all[at].end <= offset {
		at = all[at].parent
	}
	if at == noScope || err != nil {
		return 0, false, err
	}
	return all[at].start, true, nil
}

func (u *openUnit) listContainers() ([]container, error) {
	var all []container
	var open enclosing
	var e entry
	w := u.walkFrom(u.rootOffset)
	w.stopAt = roleNamespace
	for ok := w.enterFirst(&e); ok; {
		a, offset := w.next()
		if a == nil {
			break
		}
		// A container reaches up to the first stop outside it, and only stops are asked about.
		inside := open.at(w.shallowest)
		for _, closed := range open[len(inside):] {
			all[closed.scope].end = uint64(offset)
		}
		if open = inside; a.children && a.role != roleInline {
			all = append(all, container{uint64(offset), absent, int(open.innermost())})
			open = open.with(w.depth, int32(len(all)-1))
		}
		ok = w.pass(a)
	}
	return arena.Clone(u.data.Arena, all), w.err
}
