// Package names demangles Itanium C++, Rust and DEC C++ symbol names.
package names

import "strings"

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

// A name that is longer than maxMangled, or grows to maxDemangled, counts as unreadable.
const (
	maxMangled       = 8 << 10
	maxDemangledBits = 18
	maxDemangled     = 1 << maxDemangledBits
)

// Demangle returns name as flags ask, and true. If it is not mangled, cannot be read, or
// ShowDemangled is clear, the result is name itself and false. A plain name allocates nothing.
func Demangle(name string, flags Flags) (string, bool) {
	if flags&ShowDemangled == 0 || len(name) > maxMangled {
		return name, false
	}
	// PowerPC entry points have a leading dot; versions and PLT stubs have a suffix.
	undotted := strings.TrimPrefix(name, ".")
	mangled, _, _ := strings.Cut(undotted, "@")
	text, ok := demangleModern(mangled, flags)
	if !ok {
		text, ok = demangleDEC(mangled, flags)
	}
	if !ok || text == "" || len(text) >= maxDemangled {
		return name, false
	}
	text = name[:len(name)-len(undotted)] + text + undotted[len(mangled):]
	if flags&ShowMangled != 0 {
		text += " (" + name + ")"
	}
	if flags&NoSpaces != 0 {
		text = strings.ReplaceAll(text, " ", "")
	}
	return text, true
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
func isUpper(c byte) bool { return 'A' <= c && c <= 'Z' }
