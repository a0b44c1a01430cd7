package core

import (
	"strings"
	"sync"

	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// externalNames finds external symbols by their stored names, and by their demangled names in
// the form last asked for.
type externalNames struct {
	mu                sync.Mutex
	stored, demangled map[string]Symbol
	flags             NameFlags
}

// ExternalSymbol finds an external symbol by its stored name, or else by its name as demangled
// under flags. A definition beats a reference. A bare name means the default version, and
// name@version a particular one.
func (o *Object) ExternalSymbol(name string, flags NameFlags) (_ Symbol, err error) {
	if err := o.enter(); err != nil {
		return 0, err
	}
	defer o.leave(catchFaults(), &err)
	t, err := o.symbolTable()
	if err == nil {
		err = o.unchanged()
	}
	if err != nil {
		return 0, err
	}
	if bare, version, ok := strings.Cut(name, "@"); ok {
		if symbol, ok := t.findVersion(bare, version); ok {
			return symbol, nil
		}
	}
	index := &o.symbols.byName
	index.mu.Lock()
	defer index.mu.Unlock()
	if index.stored == nil {
		index.stored = t.indexNames(func(name string) (string, bool) { return name, name != "" })
	}
	if symbol, ok := index.stored[name]; ok {
		return symbol, nil
	}
	if flags&ShowDemangled == 0 {
		return 0, status.NameSym
	}
	if index.demangled == nil || index.flags != flags {
		index.demangled, index.flags = t.indexNames(func(name string) (string, bool) { return Demangle(name, flags) }), flags
	}
	if symbol, ok := index.demangled[name]; ok {
		return symbol, nil
	}
	return 0, status.NameSym
}

func (t *symbolTable) indexNames(form func(string) (string, bool)) map[string]Symbol {
	byName := map[string]Symbol{}
	for i := t.locals; i < t.locals+t.externals; i++ {
		stored, _ := t.Name(i)
		if name, ok := form(stored); ok {
			if rival, taken := byName[name]; !taken || t.nameRank(i) < t.nameRank(int(rival)) {
				byName[name] = Symbol(i)
			}
		}
	}
	return byName
}

// nameRank orders the symbols of one name, lowest first.
func (t *symbolTable) nameRank(index int) int {
	if t.records[index].Flags&model.Undefined != 0 {
		return 2
	}
	if _, old := t.version(index); old {
		return 1
	}
	return 0
}

// findVersion takes a version that begins with a second @ to be the default one.
func (t *symbolTable) findVersion(name, version string) (Symbol, bool) {
	version, onlyDefault := strings.CutPrefix(version, "@")
	for i := t.locals; i < t.locals+t.externals; i++ {
		if stored, _ := t.Name(i); stored == name {
			if has, old := t.version(i); has == version && version != "" && (!old || !onlyDefault) {
				return Symbol(i), true
			}
		}
	}
	return 0, false
}
