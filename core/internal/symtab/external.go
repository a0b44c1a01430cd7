package symtab

import (
	"strings"
	"sync"

	"libstuwx/core/internal/model"
	"libstuwx/core/internal/names"
	"libstuwx/core/status"
)

// externalNames finds external symbols by their stored names, and by their demangled names in
// the form last asked for.
type externalNames struct {
	mu                sync.Mutex
	stored, demangled map[string]int
	flags             names.Flags
}

// External finds an external symbol by its stored name, its name@version, or else its name as
// demangled under flags.
func (x *Index) External(name string, flags names.Flags) (symbol int, err error) {
	t, err := x.readableTable()
	if err != nil {
		return 0, err
	}
	if bare, version, ok := strings.Cut(name, "@"); ok {
		if symbol, ok := t.findVersion(bare, version); ok {
			return symbol, nil
		}
	}
	index := &x.byName
	index.mu.Lock()
	defer index.mu.Unlock()
	if index.stored == nil {
		index.stored = t.indexNames(func(name string) (string, bool) { return name, name != "" })
	}
	if symbol, ok := index.stored[name]; ok {
		return symbol, nil
	}
	if flags&names.ShowDemangled == 0 {
		return 0, status.NameSym
	}
	if index.demangled == nil || index.flags != flags {
		index.demangled, index.flags = t.indexNames(func(name string) (string, bool) { return names.Demangle(name, flags) }), flags
	}
	if symbol, ok := index.demangled[name]; ok {
		return symbol, nil
	}
	return 0, status.NameSym
}

func (t *table) indexNames(form func(string) (string, bool)) map[string]int {
	byName := map[string]int{}
	for i := t.locals; i < t.locals+t.externals; i++ {
		stored, _ := t.Name(i)
		if name, ok := form(stored); ok {
			if rival, taken := byName[name]; !taken || t.nameRank(i) < t.nameRank(rival) {
				byName[name] = i
			}
		}
	}
	return byName
}

// nameRank orders the symbols of one name, lowest first.
func (t *table) nameRank(index int) int {
	if t.records[index].Flags&model.Undefined != 0 {
		return 2
	}
	if _, old := t.version(index); old {
		return 1
	}
	return 0
}

// findVersion takes a version that begins with a second @ to be the default one.
func (t *table) findVersion(name, version string) (int, bool) {
	version, onlyDefault := strings.CutPrefix(version, "@")
	for i := t.locals; i < t.locals+t.externals; i++ {
		if stored, _ := t.Name(i); stored == name {
			if has, old := t.version(i); has == version && version != "" && (!old || !onlyDefault) {
				return i, true
			}
		}
	}
	return 0, false
}
