package dwarf

import (
	"libstuwx/core/internal/section"
	"libstuwx/core/status"
)

// either is cmp.Or for two errors. That is not inlined, and took 2% of the time of reading entries.
func either(err, other error) error {
	if err != nil {
		return err
	}
	return other
}

// damaged describes a failure at offset, unless the section as a whole has a better reason.
func damaged(s *section.Data, name string, offset uint64) error {
	if err := s.Err(); err != nil {
		return err
	}
	return status.Errorf(status.ObjectInvalid, "%s is damaged at offset %#x", name, offset)
}

// unknown describes a code that may be valid, such as a form that a producer has added.
func unknown(what string, code uint64) error {
	return status.Errorf(status.ObjectInvalid, "unknown DWARF %s %#x", what, code)
}

// misfit describes an attribute whose form is known, but not as a way to give such a value.
func misfit(what string) error {
	return status.Errorf(status.ObjectInvalid, "DWARF gives %s in a form that is unknown for it", what)
}

func pastLimit(subject string, limit int, unit string) error {
	return status.Errorf(status.ObjectInvalid, "%s past the limit of %d %s", subject, limit, unit)
}

func errTooWide() error {
	return pastLimit("a DWARF file number, line, column or discriminator is", 32, "bits")
}

func errTooMuchWork() error {
	return status.Errorf(status.ObjectInvalid, "DWARF is past the limit on decoding the same bytes again")
}

// unreadable describes a failure to read the entry at offset. An unknown form has no size to pass over.
func (u *openUnit) unreadable(offset uint64) error {
	if code := u.abbrevs.unknownForm; code != 0 && u.data.info.Err() == nil {
		return unknown("form", code)
	}
	return u.damaged(offset)
}
