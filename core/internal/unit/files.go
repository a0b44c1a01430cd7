package unit

import (
	"unsafe"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/srcfile"
	"libstuwx/core/status"
)

// FileCount bounds the indexes of the unit's list of files.
func (u *Unit) FileCount() uint32 { return uint32(len(u.fileSlots())) }

// FileList tells lists apart: it is the same for units that share one.
type FileList struct{ first *srcfile.Slot }

// FileList returns the identity of the unit's list of files.
func (u *Unit) FileList() FileList { return FileList{unsafe.SliceData(u.fileSlots())} }

// File returns the file at an index of the list, or nil.
func (u *Unit) File(index uint32) *srcfile.File {
	file, _ := u.fileOrFailure(index)
	return file
}

// fileOrFailure gives no error for an index that simply names no file.
func (u *Unit) fileOrFailure(index uint32) (*srcfile.File, error) {
	if slot := u.knownSlot(index); slot != nil {
		if file := slot.Load(); file != nil {
			return file, nil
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
	slots, _ := u.files.Get(func() (slots []srcfile.Slot, _ error) {
		defer func() { u.view.files.Store(slots) }()
		if err := u.object.Store.Unchanged(); err != nil {
			return nil, err
		}
		if sharer, ok := u.source.(model.FileSharer); ok {
			if list := sharer.FileList(); list != nil {
				return u.object.fileLists.At(list).Get(u.makeFileSlots)
			}
		}
		return u.makeFileSlots()
	})
	return slots
}

func (u *Unit) makeFileSlots() ([]srcfile.Slot, error) {
	count, err := u.source.FileCount()
	return arena.Make[srcfile.Slot](&u.object.Store.Arena, int(count)), err
}

func (u *Unit) readFile(index uint32) (*srcfile.File, error) {
	slots := u.fileSlots()
	if index >= uint32(len(slots)) {
		return nil, u.files.Err()
	}
	if err := u.object.Store.Unchanged(); err != nil {
		return nil, err
	}
	source, err := u.source.File(index)
	if status.Of(err) == status.FileRange {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return u.object.Files.Intern(source, &slots[index]), nil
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
