package unit

import (
	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/srcfile"
)

// FileCount bounds the indexes of the unit's list of files.
func (u *Unit) FileCount() uint32 { return uint32(len(u.fileSlots())) }

// File returns the file at an index of the list, or nil.
func (u *Unit) File(index uint32) *srcfile.File {
	if slot := u.knownSlot(index); slot != nil {
		if file := slot.Load(); file != nil {
			return file
		}
	}
	return u.readFile(index)
}

// Lists reports whether file has been read from that index.
func (u *Unit) Lists(file *srcfile.File, index uint32) bool {
	slot := u.knownSlot(index)
	return slot != nil && slot.Load() == file
}

// knownSlot returns nil unless the list has been counted and is that long.
func (u *Unit) knownSlot(index uint32) *srcfile.Slot {
	if slots := u.files.Peek(); slots != nil && index < uint32(len(*slots)) {
		return &(*slots)[index]
	}
	return nil
}

func (u *Unit) fileSlots() []srcfile.Slot {
	slots, _ := u.files.Get(func() ([]srcfile.Slot, error) {
		if err := u.object.Store.Unchanged(); err != nil {
			return nil, err
		}
		count, err := u.source.FileCount()
		return arena.Make[srcfile.Slot](&u.object.Store.Arena, int(count)), err
	})
	return slots
}

func (u *Unit) readFile(index uint32) *srcfile.File {
	slots := u.fileSlots()
	if index >= uint32(len(slots)) || u.object.Store.Unchanged() != nil {
		return nil
	}
	source, err := u.source.File(index)
	if err != nil {
		return nil
	}
	return u.object.Files.Intern(source, &slots[index])
}

// DescribedFile returns the file of one of the unit's procedures, or nil. Another unit may list it.
func (u *Unit) DescribedFile(p model.Procedure) *srcfile.File {
	if p.FileUnit == nil {
		return nil
	}
	if p.FileUnit == u.source {
		return u.File(p.File)
	}
	source, err := p.FileUnit.File(p.File)
	if err != nil {
		return nil
	}
	return u.object.Files.Intern(source, new(srcfile.Slot))
}
