// Package core opens object files and archives, and tells what lies at an address: file,
// procedure, line, symbol and inlined calls. It reads ELF with DWARF, and Alpha eCOFF.
//
// Addresses are link-time addresses. An Object is safe for concurrent use, and every error
// carries a code that status.Of returns.
//
// Strings and byte slices that an Object returns live outside the Go heap until it is closed;
// clone those that must last longer. A NUL follows each string that is not empty, so it is also
// a C string.
package core

import (
	"sync/atomic"

	"libstuwx/core/internal/archive"
	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/debugfile"
	"libstuwx/core/internal/ecoff"
	"libstuwx/core/internal/elf"
	"libstuwx/core/internal/elfobject"
	"libstuwx/core/internal/intern"
	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/mapping"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// Options say how to open an object. The zero value suits most callers.
type Options struct {
	// Force skips the tests of eCOFF's format versions.
	Force bool
	// DebugDirs are searched for separate debugging information, before /usr/lib/debug.
	DebugDirs []string
	// Borrow spares the copying of results. Strings and byte slices then lie outside the Go heap, and
	// reading one after Close kills the program. A NUL follows each string that is not empty, so it
	// is also a C string.
	Borrow bool
	// SystemCalls maps files without package os, whose poller keeps two descriptors open and ends the
	// program if they are closed. It is for code that lives in another language's process.
	SystemCalls bool
}

// DebugPathVariable is the environment variable from which the command and the C interface take
// DebugDirs, separated by colons. This package reads no environment itself.
const DebugPathVariable = "ST_DEBUG_PATH"

// Object is an open object file, executable, shared library or archive.
type Object struct {
	lifetime
	// reader and layout are nil for an archive.
	reader model.Reader
	layout *model.Layout
	groups lazy.Cell[[]unitGroup]
	// firstUnits is the index of the first group that has any units, once that has been made.
	firstUnits atomic.Pointer[unitIndex]
	// decodings counts the tables decoded so far, which tells a batch whether more threads would help.
	decodings atomic.Uint64

	name, path string
	options    Options
	data       []byte
	arena      arena.Arena
	mapped     mapping.Set
	finder     debugfile.Finder
	// archive holds the bytes of a member, and stays open as long as that does.
	archive *Object

	names   intern.Table[demanglings]
	files   fileTable
	symbols symbolIndexes
	catalog catalog
	dynamic lazy.Cell[Dynamic]
}

// Open opens the file at path. It reads only the headers; all else is decoded when first needed.
func Open(path string, options Options) (*Object, error) {
	return open(path, options, func(o *Object) error { return o.mapFile(path) })
}

// OpenImage opens a copy of an object that is already in memory, such as the vDSO.
func OpenImage(name string, image []byte, options Options) (*Object, error) {
	return open(name, options, func(o *Object) error {
		o.data = arena.Clone(&o.arena, image)
		return nil
	})
}

func open(name string, options Options, load func(*Object) error) (*Object, error) {
	o := &Object{options: options}
	o.finder.Arena, o.finder.Files, o.finder.Directories = &o.arena, &o.mapped, options.DebugDirs
	if err := o.start(name, load); err != nil {
		_ = o.Close()
		return nil, err
	}
	return o, nil
}

func (o *Object) start(name string, load func(*Object) error) (err error) {
	o.hold()
	defer o.leave(catchFaults(), &err)
	o.name = o.arena.String(name)
	if err := load(o); err != nil {
		return err
	}
	switch {
	case archive.Is(o.data):
		return nil
	case elf.Is(o.data):
		o.reader, err = elfobject.Open(o.data, o.path, &o.finder)
	case ecoff.Is(o.data):
		o.reader, err = ecoff.Open(o.data, &o.arena, o.options.Force)
	case len(o.data) == 0:
		err = status.Errorf(status.File, "the file is empty")
	default:
		err = status.Errorf(status.File, "not an ELF or eCOFF file, nor an archive")
	}
	if err == nil {
		o.layout = o.reader.Layout()
	}
	return err
}

func (o *Object) mapFile(path string) error {
	file, err := mapping.Open(path)
	if err != nil {
		return err
	}
	o.mapped.Add(file)
	o.data, o.path = file.Data, o.arena.String(file.Path)
	return nil
}

// Name returns the path as it was given to Open, or a member's name in its archive.
func (o *Object) Name() string { return o.name }

// Path returns the file's absolute path; for a member, the archive's.
func (o *Object) Path() string {
	if o.archive != nil {
		return o.archive.Path()
	}
	return o.path
}

// IsArchive reports whether the object is an archive. Questions about an archive's contents fail
// with status.ArchiveOp: ask its members.
func (o *Object) IsArchive() bool { return o.layout == nil }

// Classify returns the kind of the file at path. It fails with status.ObjectType if that is none
// of the known ones.
func Classify(path string) (Kind, error) {
	o, err := Open(path, Options{Force: true})
	if status.Of(err) == status.File {
		return KindUnknown, status.Errorf(status.ObjectType, "%v", err)
	} else if err != nil {
		return KindUnknown, err
	}
	kind := KindArchive
	if !o.IsArchive() {
		kind = Kind(o.layout.Kind)
	}
	return kind, o.Close()
}
