package symtab

import (
	"strings"

	"libstuwx/core/internal/model"
	"libstuwx/core/internal/names"
)

// AliasNamed returns the symbol at address that has a procedure's name.
func (x *Index) AliasNamed(want string, address uint64) (symbol int, ok bool) {
	a, _ := x.addressed()
	for _, symbol := range a.aliasesAt(address) {
		name, _ := x.Name(int(symbol))
		if suffix, ok := strings.CutPrefix(name, want); ok && want != "" && (suffix == "" || suffix[0] == '.' || names.WithoutSuffix(name) == want) {
			return int(symbol), true
		}
	}
	return 0, false
}

// AliasMatcher returns a test of whether AliasNamed finds a name at address. Once it has been put a
// few times it indexes the aliases, so that the cost does not grow with the square of their number.
func (x *Index) AliasMatcher(address uint64) func(want string) bool {
	const scansPerIndex = 32
	var stems map[string]bool
	scans := 0
	return func(want string) bool {
		if scans++; scans <= scansPerIndex {
			_, ok := x.AliasNamed(want, address)
			return ok
		}
		if stems == nil {
			stems = x.aliasStems(address)
		}
		return want != "" && stems[want]
	}
}

// aliasStems returns every name that AliasNamed finds at address.
func (x *Index) aliasStems(address uint64) map[string]bool {
	a, _ := x.addressed()
	stems := map[string]bool{}
	for _, symbol := range a.aliasesAt(address) {
		name, _ := x.Name(int(symbol))
		stems[names.WithoutSuffix(name)] = true
		for end := len(name); end > 0; end = strings.LastIndexByte(name[:end], '.') {
			stems[name[:end]] = true
		}
	}
	return stems
}

// NameAtEntry returns the name of the function symbol at entry. If the debugging information
// gives a plain name, another will do only if it is mangled, best one with the plain name in it.
func (x *Index) NameAtEntry(entry uint64, plain string) (best string) {
	a, _ := x.addressed()
	identifier, _, _ := strings.Cut(plain, "<")
	for _, symbol := range a.aliasesAt(entry) {
		name, _ := a.table.Name(int(symbol))
		if name == plain && name != "" {
			return name // extern "C"
		}
		if a.table.records[symbol].Flags&model.Code == 0 || plain != "" && !strings.HasPrefix(name, "_Z") && !strings.HasPrefix(name, "_R") {
			continue
		}
		name = names.WithoutSuffix(name)
		if best == "" || !strings.Contains(best, identifier) && strings.Contains(name, identifier) {
			best = name
		}
	}
	return best
}
