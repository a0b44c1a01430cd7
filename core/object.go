package core

import (
	"libstuwx/core/internal/archive"
	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/catalog"
	"libstuwx/core/internal/debugfile"
	"libstuwx/core/internal/ecoff"
	"libstuwx/core/internal/elf"
	"libstuwx/core/internal/elfobject"
	"libstuwx/core/internal/foreign"
	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/lookup"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/scopes"
	"libstuwx/core/internal/section"
	"libstuwx/core/internal/store"
	"libstuwx/core/status"
)

// Options say how to open an object. The zero value suits most callers.
type Options struct {
	// Force skips the tests of eCOFF's format versions.
	Force bool
	// ListParts makes the lists of procedures hold each further range of a function, such as f.cold,
	// as an alternate entry with the function's name. The last of ProcsByAddress at or below an
	// address then names it rightly. ProcAt still gives the function itself.
	ListParts bool
	// DebugDirs are searched for separate debugging information, before /usr/lib/debug.
	DebugDirs []string
	// Download, if set, is asked for a debug or dwz file that is in none of those places, by its build
	// ID in hexadecimal. It returns the path of a file, whose ID is then checked, or "" to decline. Its
	// error shows in Companions. Any call that first needs the file waits for it.
	Download func(buildID string) (path string, err error)
	// Borrow spares the copying of results. Strings and byte slices then lie outside the Go heap, and
	// reading one after Close kills the program.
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
	name, path string
	options    Options
	data       []byte
	store      store.Store
	finder     debugfile.Finder
	// copies is nil if results are borrowed.
	copies *store.Copies
	// archive holds the bytes of a member, and stays open as long as that does.
	archive *Object

	// The rest are zero for an archive.
	reader  model.Reader
	layout  *model.Layout
	lookup  *lookup.Resolver
	catalog *catalog.Catalog
	scopes  scopes.Scopes
	dynamic lazy.Cell[Dynamic]
}

// Open opens the file at path. It reads only the headers; all else is decoded when first needed.
func Open(path string, options Options) (*Object, error) {
	return open(path, options, func(o *Object) error { return o.mapFile(path) })
}

// OpenImage opens a copy of an object that is already in memory, such as the vDSO.
func OpenImage(name string, image []byte, options Options) (*Object, error) {
	return open(name, options, func(o *Object) error {
		o.data = arena.Clone(&o.store.Arena, image)
		return nil
	})
}

func open(name string, options Options, load func(*Object) error) (*Object, error) {
	o := &Object{options: options}
	o.store.Mapped.SystemCalls = options.SystemCalls
	o.finder.Arena, o.finder.Files, o.finder.Directories = &o.store.Arena, &o.store.Mapped, options.DebugDirs
	o.finder.Download = options.Download
	if !options.Borrow {
		o.copies = new(store.Copies)
	}
	if err := o.start(name, load); err != nil {
		_ = o.Close()
		return nil, err
	}
	return o, nil
}

func (o *Object) start(name string, load func(*Object) error) (err error) {
	o.hold()
	defer o.leave(catchFaults(), &err)
	o.name = o.own(name)
	if err := load(o); err != nil {
		return err
	}
	if o.data, err = section.Unpack("the file", o.data, &o.store.Arena); err != nil {
		return err
	}
	o.store.Size = len(o.data)
	switch {
	case archive.Is(o.data):
		return nil
	case elf.Is(o.data):
		o.reader, err = elfobject.Open(o.data, o.path, &o.finder)
	case ecoff.Is(o.data):
		o.reader, err = ecoff.Open(o.data, &o.store.Arena, o.options.Force)
	default:
		err = foreign.Refusal(o.data)
	}
	if err == nil {
		o.layout, o.lookup = o.reader.Layout(), lookup.New(&o.store, o.reader)
		o.catalog = catalog.New(o.lookup, o.options.ListParts)
		o.scopes = scopes.New(o.lookup, o.catalog)
	}
	return err
}

func (o *Object) mapFile(path string) error {
	file, err := o.store.Mapped.Open(path)
	if err != nil {
		return err
	}
	o.store.Mapped.Add(file)
	o.data, o.path = file.Data, o.own(file.Path)
	return nil
}

// own returns a copy of text that lasts as long as the object's results do.
func (o *Object) own(text string) string { return o.copies.String(o.store.Arena.String(text)) }

// intern is own for a text that may be asked for again.
func (o *Object) intern(text string) string { return o.copies.String(o.store.Intern(text).Text) }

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

// glance is how the functions that take no options open a file. They serve the C library too.
var glance = Options{Force: true, Borrow: true, SystemCalls: true}

// Classify returns the kind of the file at path. It fails with status.ObjectType if that is none
// of the known ones.
func Classify(path string) (Kind, error) {
	o, err := Open(path, glance)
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
