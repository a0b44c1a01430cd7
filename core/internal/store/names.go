package store

import (
	"sync/atomic"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/intern"
	"libstuwx/core/internal/names"
)

type (
	// Name is a name that the object owns, and that stays readable whatever becomes of the file.
	Name = intern.Entry[demanglings]
	// NameSlot is where a table keeps a Name once it has been read.
	NameSlot = intern.Slot[demanglings]
)

// Intern returns the one Name with that text.
func (s *Store) Intern(text string) *Name { return s.names.Get(&s.Arena, text) }

// TextOf returns "" for no name.
func TextOf(name *Name) string {
	if name == nil {
		return ""
	}
	return name.Text
}

// demanglings is the forms of a name that have been asked for.
type demanglings struct{ latest atomic.Pointer[demangling] }

type demangling struct {
	flags   names.Flags
	text    string
	earlier *demangling
}

// Demangled returns a name in the form that flags ask for.
func (s *Store) Demangled(name *Name, flags names.Flags) string {
	flags &= names.ShowMangled | names.ShowInfo | names.NoSpaces | names.ShowDemangled | names.NoTemplateDetails
	latest := name.Value.latest.Load()
	for form := latest; form != nil; form = form.earlier {
		if form.flags == flags {
			return form.text
		}
	}
	s.decodings.Add(1)
	form := arena.New[demangling](&s.Arena)
	*form = demangling{flags, name.Text, latest}
	if text, changed := names.Demangle(name.Text, flags); changed {
		form.text = s.Arena.String(text)
	}
	name.Value.latest.Store(form)
	return form.text
}
