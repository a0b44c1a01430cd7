// Package srcfile numbers an object's source files, in the order in which they are first met.
package srcfile

import (
	"sync"
	"sync/atomic"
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
	// byID has room to spare, and is replaced only when that runs out; count says how much is used.
	byID  atomic.Pointer[[]*File]
	count atomic.Uint32
}

// NewTable returns an empty table.
func NewTable(a *arena.Arena) *Table { return &Table{arena: a} }

// Numbered returns a file, or nil.
func (t *Table) Numbered(id ID) *File {
	if id >= ID(t.count.Load()) {
		return nil
	}
	return (*t.byID.Load())[id]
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
		file.Value = Facts{t.count.Load(), source.Language, source.Stripped, source.NoLines, true}
		t.add(file)
	}
	slot.Store(file)
	return file
}

func (t *Table) add(file *File) {
	count := int(t.count.Load())
	if old := t.byID.Load(); old == nil || count == len(*old) {
		grown := arena.Make[*File](t.arena, max(4*count, 64))
		if old != nil {
			copy(grown, *old)
		}
		t.byID.Store(&grown)
	}
	(*t.byID.Load())[count] = file
	t.count.Add(1)
}
