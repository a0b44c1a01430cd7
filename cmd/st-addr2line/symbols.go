package main

import (
	"strings"

	"libstuwx/core"
)

// nameIndex finds the definitions of a name, local ones too, in the order of the symbol table.
type nameIndex map[string][]symbol

func (m *module) indexNames(form func(stored string) (name string, wanted bool)) nameIndex {
	locals, externals, _ := m.SymbolCounts()
	all, index := make([]symbol, locals+externals), make(nameIndex, locals+externals)
	for id := range all {
		var defined bool
		all[id], defined = m.describe(core.Symbol(id))
		if name, wanted := form(all[id].name); !wanted || !defined {
			continue
		} else if earlier := index[name]; earlier != nil {
			index[name] = append(earlier, all[id])
		} else {
			index[name] = all[id : id+1 : id+1]
		}
	}
	return index
}

// symbolsNamed returns the symbols of a name as stored, or else as demangled.
func (m *module) symbolsNamed(name []byte) []symbol {
	if m.stored == nil {
		m.stored = m.indexNames(func(stored string) (string, bool) { return stored, stored != "" })
	}
	if found := m.stored[string(name)]; found != nil {
		return found
	}
	if m.demangled == nil {
		m.demangled = m.indexNames(func(stored string) (string, bool) { return core.Demangle(stored, fullNames) })
	}
	return m.demangled[string(name)]
}

// addressOf takes the first of several namesakes, as GNU addr2line does, but of a symbol's versions
// the default one, or the one after an @.
func (m *module) addressOf(name string) (_ uint64, ok bool) {
	bare, _, versioned := strings.Cut(name, "@")
	found := m.symbolsNamed([]byte(bare))
	if len(found) == 0 {
		return 0, false
	}
	if versioned || len(found) > 1 && found[0].external {
		if id, err := m.ExternalSymbol(name, 0); err == nil {
			s, defined := m.describe(id)
			return s.start, defined
		}
	}
	return found[0].start, !versioned
}
