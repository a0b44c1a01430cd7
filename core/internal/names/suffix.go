package names

import (
	"strconv"
	"strings"

	"github.com/ianlancetaylor/demangle"
)

// Compilers and linkers add to a mangled name, as in .constprop.0, .llvm.123, ._Msve or $5f3a.
// Identifiers may have these characters too, so a suffix begins only where the grammar ends.
const suffixStarts = ".$"

func beginsSuffix(c byte) bool { return strings.IndexByte(suffixStarts, c) >= 0 }

// WithoutSuffix returns a C++ or Rust name without what was added after it was mangled. Any other
// name, and one that cannot be read, comes back whole.
func WithoutSuffix(name string) string {
	if !strings.ContainsAny(name, suffixStarts) {
		return name
	}
	if looksRustV0(name) {
		return name[:rustV0Length(name)]
	}
	if _, length := splitLegacyRust(name); length > 0 {
		return name[:length]
	}
	if strings.HasPrefix(name, "_Z") {
		return name[:len(name)-itaniumSuffixLength(name)]
	}
	return name
}

// itaniumSuffixLength asks the demangler where the name ends. Only the text of its error tells.
func itaniumSuffixLength(name string) (length int) {
	defer func() { _ = recover() }() // the demangler panics on some malformed names
	trial, err := cheapTwin(name)
	if err != nil {
		return 0
	}
	trial = strings.ReplaceAll(disguiseQualifiers(trial), "$", ".")
	tree, err := demangle.ToAST(trial)
	if err != nil {
		message := err.Error()
		stop, _ := strconv.Atoi(message[strings.LastIndexByte(message, ' ')+1:])
		// It may have taken the first letters of a suffix, or some suffixes, before it stopped.
		if stop = strings.LastIndexByte(trial[:min(stop+1, len(trial))], '.'); stop < 0 {
			return 0
		}
		if tree, err = demangle.ToAST(trial[:stop]); err != nil {
			return 0
		}
		length = len(trial) - stop
	}
	for clone, ok := tree.(*demangle.Clone); ok; clone, ok = clone.Base.(*demangle.Clone) {
		length += len(clone.Suffix)
	}
	return length
}
