// Package names demangles Itanium C++, Rust and DEC C++ symbol names.
package names

import (
	"errors"
	"strings"
)

// Flags choose the form of a demangled name. They are the MLD_* values of demangle_string.h.
type Flags uint32

// The flags that have an effect.
const (
	ShowMangled       Flags = 0x01
	ShowInfo          Flags = 0x02
	NoSpaces          Flags = 0x04
	ShowDemangled     Flags = 0x08
	NoTemplateDetails Flags = 0x40
)

const (
	// maxMangled limits the length of a C++ name, whose cost grows faster than that.
	maxMangled       = 8 << 10
	maxDemangledBits = 18
	maxDemangled     = 1 << maxDemangledBits
)

// LimitError is the reason why a name that may be well formed was not demangled.
type LimitError string

func (e LimitError) Error() string { return string(e) }

const (
	errTooLong        LimitError = "a C++ name is past the limit of 8 KB for demangling"
	errSpelledTooLong LimitError = "a demangled name is past the limit of 256 KB"
	errTooInvolved    LimitError = "a name is past the limit on the nesting and work of demangling"
)

var errNotMangled = errors.New("not a mangled name")

// Demangle returns name as flags ask, and true. If it is not mangled, cannot be read, or
// ShowDemangled is clear, the result is name itself and false. A plain name allocates nothing.
func Demangle(name string, flags Flags) (string, bool) {
	text, err := Spell(name, flags)
	return text, err == nil
}

// Spell is Demangle with the reason why a name comes back as it is, which may be a LimitError.
func Spell(name string, flags Flags) (string, error) {
	if flags&ShowDemangled == 0 {
		return name, errNotMangled
	}
	// PowerPC entry points have a leading dot; versions and PLT stubs have a suffix.
	undotted := strings.TrimPrefix(name, ".")
	mangled, _, _ := strings.Cut(undotted, "@")
	text, err := demangleAny(mangled, flags)
	switch {
	case err != nil:
		return name, err
	case text == "":
		return name, errNotMangled
	case len(text) >= maxDemangled:
		return name, errSpelledTooLong
	}
	return finish(name[:len(name)-len(undotted)]+text+undotted[len(mangled):], name, flags), nil
}

func demangleAny(name string, flags Flags) (text string, err error) {
	if path, length := splitLegacyRust(name); length > 0 {
		return spellLegacyRust(path), nil
	}
	switch err = errNotMangled; {
	case looksRustV0(name):
		text, err = demangleRustV0(name, flags)
	case looksItanium(name):
		text, err = demangleItanium(name, flags)
	}
	if errors.Is(err, errNotMangled) {
		return demangleDEC(name, flags)
	}
	return text, err
}

// finish applies the flags that mean the same for every kind of name.
func finish(text, stored string, flags Flags) string {
	if flags&ShowMangled != 0 {
		text += " (" + stored + ")"
	}
	if flags&NoSpaces != 0 {
		text = strings.ReplaceAll(text, " ", "")
	}
	return text
}

func isDigit(c byte) bool    { return '0' <= c && c <= '9' }
func isUpper(c byte) bool    { return 'A' <= c && c <= 'Z' }
func isLower(c byte) bool    { return 'a' <= c && c <= 'z' }
func isLowerHex(c byte) bool { return isDigit(c) || 'a' <= c && c <= 'f' }
