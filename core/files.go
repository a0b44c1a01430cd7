package core

import (
	"libstuwx/core/internal/srcfile"
	"libstuwx/core/status"
)

// File identifies a source file within its object, and is below 1<<40. On ELF one path has one File.
type File uint64

// FileInfo describes a source file.
type FileInfo struct {
	// Name is empty if the file has lost it.
	Name string
	// Language is a lang* value of symconst.h.
	Language uint8
	// Stripped marks an eCOFF file that has lost its local symbols.
	Stripped bool
}

// FileInfo describes a file.
func (o *Object) FileInfo(file File) (FileInfo, error) {
	return ask(o, func() (FileInfo, error) {
		f := o.lookup.Files.Numbered(srcfile.ID(file))
		if f == nil {
			return FileInfo{}, status.FileRange
		}
		return FileInfo{Name: o.copies.String(f.Text), Language: f.Value.Language, Stripped: f.Value.Stripped}, nil
	})
}
