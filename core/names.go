package core

import "libstuwx/core/internal/names"

// NameFlags choose the form of a demangled name. They are the MLD_* values of demangle_string.h.
type NameFlags uint32

// The flags. Without ShowDemangled a name stays as it is.
const (
	ShowMangled       = NameFlags(names.ShowMangled)
	ShowInfo          = NameFlags(names.ShowInfo)
	NoSpaces          = NameFlags(names.NoSpaces)
	ShowDemangled     = NameFlags(names.ShowDemangled)
	NoTemplateDetails = NameFlags(names.NoTemplateDetails)
)

// Demangle returns an Itanium C++, Rust or DEC C++ name in the form that flags ask for, and true;
// or any other name as it is, and false.
func Demangle(name string, flags NameFlags) (string, bool) {
	return names.Demangle(name, names.Flags(flags))
}
