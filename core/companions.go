package core

import (
	"libstuwx/core/internal/debugfile"
	"libstuwx/core/internal/elfobject"
	"libstuwx/core/status"
)

// CompanionRole is what a file beside the object was wanted for.
type CompanionRole int

// The roles.
const (
	// RoleDebug is the separate debug file, found by build ID or debug link.
	RoleDebug = CompanionRole(debugfile.RoleDebug)
	// RoleAlternate is the file that dwz made of what several files shared.
	RoleAlternate = CompanionRole(debugfile.RoleAlternate)
	// RoleSplit is a .dwo file or .dwp package.
	RoleSplit = CompanionRole(debugfile.RoleSplit)
	// RoleEmbedded is MiniDebugInfo, whose path is the object's own.
	RoleEmbedded = CompanionRole(debugfile.RoleEmbedded)
)

// CompanionOutcome is what came of looking for a companion in one place.
type CompanionOutcome int

// The outcomes. A mismatched file is there, but belongs to another build.
const (
	CompanionUsed       = CompanionOutcome(debugfile.Used)
	CompanionMissing    = CompanionOutcome(debugfile.Missing)
	CompanionMismatched = CompanionOutcome(debugfile.Mismatched)
	CompanionUnreadable = CompanionOutcome(debugfile.Unreadable)
)

// Companion is a place where debugging information was looked for.
type Companion struct {
	Path    string
	Role    CompanionRole
	Outcome CompanionOutcome
}

// Companions lists the places tried so far, in order. The debug and alternate files are searched
// for now; a unit's .dwo file only once a lookup or Prepare needs it.
func (o *Object) Companions() (companions []Companion, err error) {
	if err := o.enter(); err != nil {
		return nil, err
	}
	defer o.leave(catchFaults(), &err)
	if file, ok := o.reader.(*elfobject.Object); ok {
		file.FindCompanions()
	}
	for _, attempt := range o.finder.Attempts() {
		companions = append(companions, Companion{o.copies.String(attempt.Path), CompanionRole(attempt.Role), CompanionOutcome(attempt.Outcome)})
	}
	return companions, nil
}

// BuildID returns the bytes of the GNU build ID, or fails with status.InvalidTag.
func (o *Object) BuildID() (_ string, err error) {
	if err := o.enter(); err != nil {
		return "", err
	}
	defer o.leave(catchFaults(), &err)
	if err := o.store.Unchanged(); err != nil {
		return "", err
	}
	if file, ok := o.reader.(*elfobject.Object); ok {
		if id := file.BuildID(); id != nil {
			return o.intern(string(id)), nil
		}
	}
	return "", status.Errorf(status.InvalidTag, "the object has no build ID")
}

// Section is the contents of an ELF section.
type Section struct {
	// Bytes are expanded and relocated, and must not be changed.
	Bytes []byte
	// Address is 0 for a section that is not loaded.
	Address uint64
	// Bias is what to add to the addresses in Bytes, if they come from a debug file that was made
	// before the object was prelinked.
	Bias uint64
}

// Section returns the section of that name, from the debug file if need be.
func (o *Object) Section(name string) (_ Section, err error) {
	if err := o.enter(); err != nil {
		return Section{}, err
	}
	defer o.leave(catchFaults(), &err)
	if file, ok := o.reader.(*elfobject.Object); ok {
		if contents, address, bias := file.Section(name); contents != nil {
			return Section{o.copies.Bytes(contents.All()), address, bias}, contents.Err()
		}
	}
	return Section{}, status.SectionName
}
