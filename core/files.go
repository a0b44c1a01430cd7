package core

import (
	"strings"
	"sync"
	"sync/atomic"
	"unsafe"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/intern"
	"libstuwx/core/internal/model"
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

type fileFacts struct {
	id                          uint32
	language                    uint8
	numbered, stripped, noLines bool
}

type (
	sourceFile = intern.Entry[fileFacts]
	fileSlot   = intern.Slot[fileFacts]
)

// fileTable numbers the source files in the order in which they are first met.
type fileTable struct {
	byPath intern.Table[fileFacts]
	mu     sync.Mutex
	path   []byte // where a path is put together
	// byID has room to spare, and is replaced only when that runs out; count says how much is used.
	byID  atomic.Pointer[[]*sourceFile]
	count atomic.Uint32
}

// FileInfo describes a file.
func (o *Object) FileInfo(file File) (_ FileInfo, err error) {
	if err := o.enter(); err != nil {
		return FileInfo{}, err
	}
	defer o.leave(catchFaults(), &err)
	f := o.files.numbered(file)
	if f == nil {
		return FileInfo{}, status.FileRange
	}
	return FileInfo{Name: f.Text, Language: f.Value.language, Stripped: f.Value.stripped}, nil
}

func (t *fileTable) numbered(file File) *sourceFile {
	if file >= File(t.count.Load()) {
		return nil
	}
	return (*t.byID.Load())[file]
}

// unitFile returns the file at an index of a unit's list, or nil.
func (o *Object) unitFile(u *unit, index uint32) *sourceFile {
	if u.files.Filled() && index < uint32(len(u.files.Value)) {
		if file := u.files.Value[index].Load(); file != nil {
			return file
		}
	}
	return o.readUnitFile(u, index)
}

// knownPath returns the path of that file if that is at hand, or "".
func (u *unit) knownPath(index uint32) string {
	if u.files.Filled() && index < uint32(len(u.files.Value)) {
		return u.files.Value[index].Text()
	}
	return ""
}

func (o *Object) unitFileSlots(u *unit) []fileSlot {
	slots, _ := u.files.Get(func() ([]fileSlot, error) {
		if err := o.unchanged(); err != nil {
			return nil, err
		}
		count, err := u.source.FileCount()
		return arena.Make[fileSlot](&o.arena, int(count)), err
	})
	return slots
}

func (o *Object) readUnitFile(u *unit, index uint32) *sourceFile {
	slots := o.unitFileSlots(u)
	if index >= uint32(len(slots)) || o.unchanged() != nil {
		return nil
	}
	source, err := u.source.File(index)
	if err != nil {
		return nil
	}
	return o.internFile(source, &slots[index])
}

// describedFile returns the file of a procedure of u, or nil. Another unit may list it.
func (o *Object) describedFile(u *unit, p model.Procedure) *sourceFile {
	if p.FileUnit == nil {
		return nil
	}
	if p.FileUnit == u.source {
		return o.unitFile(u, p.File)
	}
	source, err := p.FileUnit.File(p.File)
	if err != nil {
		return nil
	}
	return o.internFile(source, new(fileSlot))
}

// internFile gives a file its number and puts it in slot, unless another thread was first.
func (o *Object) internFile(source model.SourceFile, slot *fileSlot) *sourceFile {
	t := &o.files
	t.mu.Lock()
	defer t.mu.Unlock()
	if file := slot.Load(); file != nil {
		return file
	}
	t.path = joinPath(t.path[:0], source.Path)
	path := unsafe.String(unsafe.SliceData(t.path), len(t.path))
	var file *sourceFile
	if source.Distinct {
		file = intern.New[fileFacts](&o.arena, path)
	} else {
		file = t.byPath.Get(&o.arena, path)
	}
	if !file.Value.numbered {
		file.Value = fileFacts{t.count.Load(), source.Language, true, source.Stripped, source.NoLines}
		t.add(&o.arena, file)
	}
	slot.Store(file)
	return file
}

func (t *fileTable) add(a *arena.Arena, file *sourceFile) {
	count := int(t.count.Load())
	if old := t.byID.Load(); old == nil || count == len(*old) {
		grown := arena.Make[*sourceFile](a, max(4*count, 64))
		if old != nil {
			copy(grown, *old)
		}
		t.byID.Store(&grown)
	}
	(*t.byID.Load())[count] = file
	t.count.Add(1)
}

// joinPath appends the pieces of a path. It removes no "." or "..", but where a build has mapped
// its directory to "." or below, and so put that before a later piece too, it is not said twice.
func joinPath(path []byte, pieces [3]string) []byte {
	for _, piece := range pieces {
		if piece == "" {
			continue
		}
		if piece[0] == '/' || len(path) > 0 && piece[0] == '.' && path[0] == '.' && repeatsPrefix(string(path), piece) {
			path = path[:0]
		}
		if len(path) > 0 && path[len(path)-1] != '/' {
			path = append(path, '/')
		}
		path = append(path, piece...)
	}
	return path
}

func repeatsPrefix(prefix, piece string) bool {
	rest, repeats := strings.CutPrefix(piece, prefix)
	return repeats && (rest == "" || rest[0] == '/') && (prefix == "." || strings.HasPrefix(prefix, "./"))
}
