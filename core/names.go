package core

import (
	"sync/atomic"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/intern"
	"libstuwx/core/internal/names"
)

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

// interned is a name that the object owns, and that stays readable whatever becomes of the file.
type interned = intern.Entry[demanglings]

type nameSlot = intern.Slot[demanglings]

func (o *Object) intern(name string) *interned { return o.names.Get(&o.arena, name) }

// textOf returns "" for no name.
func textOf(name *interned) string {
	if name == nil {
		return ""
	}
	return name.Text
}

// demanglings is the forms of a name that have been asked for.
type demanglings struct{ latest atomic.Pointer[demangling] }

type demangling struct {
	flags   NameFlags
	text    string
	earlier *demangling
}

func (o *Object) demangled(name *interned, flags NameFlags) string {
	flags &= ShowMangled | ShowInfo | NoSpaces | ShowDemangled | NoTemplateDetails
	latest := name.Value.latest.Load()
	for form := latest; form != nil; form = form.earlier {
		if form.flags == flags {
			return form.text
		}
	}
	o.decodings.Add(1)
	form := arena.New[demangling](&o.arena)
	*form = demangling{flags, name.Text, latest}
	if text, changed := Demangle(name.Text, flags); changed {
		form.text = o.arena.String(text)
	}
	name.Value.latest.Store(form)
	return form.text
}
