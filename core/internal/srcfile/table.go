// Package srcfile numbers an object's source files, in the order in which they are first met.
package srcfile

import (
	"sync"
	"unsafe"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/intern"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/sourcepath"
)

// ID is the number of a file.
type ID uint64

// Facts is what is known of a file besides its path.
type Facts struct {
	id                uint32
	Language          uint8
	Stripped, NoLines bool
	numbered          bool
}

// ID returns the file's number.
func (f *Facts) ID() ID { return ID(f.id) }

type (
	// File has a path as its Text.
	File = intern.Entry[Facts]
	// Slot is where a unit keeps a File once it has been read.
	Slot = intern.Slot[Facts]
)

// Table is safe for concurrent use.
type Table struct {
	arena  *arena.Arena
	byPath intern.Table[Facts]
	mu     sync.Mutex
	path   []byte // where a path is put together
	// byID has room to spare. Other threads read it through view.
	byID []*File
	view *View
}

// View shows the files by their numbers, also to C.
type View struct{ byID arena.Published[*File] }

// NewTable returns an empty table.
func NewTable(a *arena.Arena, view *View) *Table { return &Table{arena: a, view: view} }

// Numbered returns a file, or nil.
func (t *Table) Numbered(id ID) *File {
	if files := t.view.byID.Load(); id < ID(len(files)) {
		return files[id]
	}
	return nil
}

// Intern gives a file its number and puts it in slot, unless another thread was first.
func (t *Table) Intern(source model.SourceFile, slot *Slot) *File {
	t.mu.Lock()
	defer t.mu.Unlock()
	if file := slot.Load(); file != nil {
		return file
	}
	t.path = sourcepath.Join(t.path[:0], source.Path)
	path := unsafe.String(unsafe.SliceData(t.path), len(t.path))
	var file *File
	if source.Distinct {
		file = intern.New[Facts](t.arena, path)
	} else {
		file = t.byPath.Get(t.arena, path)
	}
	if !file.Value.numbered {
		file.Value = Facts{uint32(len(t.byID)), source.Language, source.Stripped, source.NoLines, true}
		t.add(file)
	}
	slot.Store(file)
	return file
}

func (t *Table) add(file *File) {
	if len(t.byID) == cap(t.byID) {
		t.byID = append(arena.Make[*File](t.arena, max(4*len(t.byID), 64))[:0], t.byID...)
	}
	t.byID = append(t.byID, file)
	t.view.byID.Store(t.byID)
}
