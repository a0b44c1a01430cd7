package store

import (
	"errors"
	"sync/atomic"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/intern"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/names"
	"libstuwx/core/status"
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

// Unqualified returns a name of its own for a scope, whose qualifiers demangling is to add.
func (s *Store) Unqualified(text string, scope model.ScopeRef) *Name {
	name := intern.New[demanglings](&s.Arena, text)
	name.Value.unqualified = arena.New[model.ScopeRef](&s.Arena)
	*name.Value.unqualified = scope
	return name
}

// demanglings is the forms of a name that have been asked for.
type demanglings struct {
	latest      atomic.Pointer[demangling]
	unqualified *model.ScopeRef
}

type demangling struct {
	flags   names.Flags
	failure Failure
	text    string
	earlier *demangling
}

// Demangled returns a name in the form that flags ask for, or beside an error as it is. If the name
// is Unqualified, source is the unit of its scope.
func (s *Store) Demangled(name *Name, flags names.Flags, source model.Unit) (string, error) {
	flags &= names.ShowMangled | names.ShowInfo | names.NoSpaces | names.ShowDemangled | names.NoTemplateDetails
	latest := name.Value.latest.Load()
	for form := latest; form != nil; form = form.earlier {
		if form.flags == flags {
			return form.text, s.Err(form.failure)
		}
	}
	s.decodings.Add(1)
	text, err := s.spell(name, flags, source)
	form := arena.New[demangling](&s.Arena)
	if *form = (demangling{flags, s.Keep(err), name.Text, latest}); text != name.Text {
		form.text = s.Arena.String(text)
	}
	name.Value.latest.Store(form)
	return form.text, err
}

func (s *Store) spell(name *Name, flags names.Flags, source model.Unit) (string, error) {
	text, err := names.Spell(name.Text, flags)
	if limit, ok := errors.AsType[names.LimitError](err); ok {
		return text, status.Errorf(status.SymName, "%s", limit)
	}
	qualifier, ok := source.(model.Qualifier)
	if err == nil || name.Value.unqualified == nil || !ok {
		return text, nil
	}
	if err := s.Unchanged(); err != nil {
		return text, err
	}
	scopes, err := qualifier.Qualifiers(*name.Value.unqualified)
	return names.Qualify(scopes, text, flags), err
}
