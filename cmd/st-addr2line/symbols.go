package main

import (
	"strings"

	"libstuwx/core"
)

// nameIndex finds the definitions of a name, local ones too, in the order of the symbol table.
type nameIndex struct {
	first map[string]core.Symbol
	// next leads from a symbol to its next namesake, or is 0.
	next []core.Symbol
}

func (m *module) indexNames(form func(stored string) (name string, wanted bool)) *nameIndex {
	locals, externals, _ := m.SymbolCounts()
	x := &nameIndex{make(map[string]core.Symbol, locals+externals), make([]core.Symbol, locals+externals)}
	for id := core.Symbol(len(x.next)); id > 0; {
		id--
		info, _ := m.SymbolInfo(id)
		stored, _ := m.SymbolName(id)
		if name, wanted := form(stored); wanted && !info.Undefined {
			x.next[id], x.first[name] = x.first[name], id
		}
	}
	return x
}

func (x *nameIndex) appendSymbols(found []symbol, m *module, name []byte) []symbol {
	for id, ok := x.first[string(name)]; ok; id, ok = x.next[id], x.next[id] != 0 {
		found = append(found, m.describe(id))
	}
	return found
}

// symbolsNamed fills buffer with the symbols of a name as stored, or else as demangled.
func (m *module) symbolsNamed(name []byte, buffer []symbol) []symbol {
	if m.stored == nil {
		m.stored = m.indexNames(func(stored string) (string, bool) { return stored, stored != "" })
	}
	if found := m.stored.appendSymbols(buffer[:0], m, name); len(found) > 0 {
		return found
	}
	if m.demangled == nil {
		m.demangled = m.indexNames(func(stored string) (string, bool) { return core.Demangle(stored, fullNames) })
	}
	return m.demangled.appendSymbols(buffer[:0], m, name)
}

// addressOf takes the first of several namesakes, as GNU addr2line does, but of a symbol's versions
// the default one, or the one after an @.
func (m *module) addressOf(name string) (_ uint64, ok bool) {
	bare, _, versioned := strings.Cut(name, "@")
	found := m.symbolsNamed([]byte(bare), nil)
	if len(found) == 0 {
		return 0, false
	}
	if versioned || len(found) > 1 && found[0].external {
		if id, err := m.ExternalSymbol(name, 0); err == nil {
			return m.describe(id).start, true
		}
	}
	return found[0].start, !versioned
}
