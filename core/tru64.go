package core

import (
	"bytes"

	"libstuwx/core/internal/archive"
	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/ecoff"
	"libstuwx/core/internal/elf"
	"libstuwx/core/status"
)

// FileHeader returns the 24 bytes of an eCOFF file header, after expansion and not always
// aligned. It fails with status.ObjectType on ELF.
func (o *Object) FileHeader() ([]byte, error) {
	return o.ecoffBytes(status.ObjectType, func(f *ecoff.File) ([]byte, error) { return f.Header(), nil })
}

// Comment returns the tagged .comment section of eCOFF, or fails with status.NoCommentSection.
func (o *Object) Comment() ([]byte, error) {
	return o.ecoffBytes(status.NoCommentSection, (*ecoff.File).Comment)
}

func (o *Object) ecoffBytes(absent status.Code, get func(*ecoff.File) ([]byte, error)) (_ []byte, err error) {
	if err := o.enter(); err != nil {
		return nil, err
	}
	defer o.leave(catchFaults(), &err)
	f, ok := o.reader.(*ecoff.File)
	if !ok {
		return nil, absent
	}
	if err := o.store.Unchanged(); err != nil {
		return nil, err
	}
	data, err := get(f)
	return o.copies.Bytes(data), err
}

// OptimizationTables returns eCOFF's file descriptors, procedure descriptors and optimization
// symbols as stored. All are empty on ELF without .mdebug.
func (o *Object) OptimizationTables() (files, procs, symbols []byte, err error) {
	if err := o.enter(); err != nil {
		return nil, nil, nil, err
	}
	defer o.leave(catchFaults(), &err)
	tables, err := o.scopes.ECOFF()
	if tables == nil || err != nil {
		return nil, nil, nil, err
	}
	files, procs, symbols, err = tables.Optimization()
	return o.copies.Bytes(files), o.copies.Bytes(procs), o.copies.Bytes(symbols), err
}

// ProcIndex returns the number of a procedure's eCOFF descriptor. It fails with
// status.PPODERange for a procedure that has none, and so no optimization entries.
func (o *Object) ProcIndex(proc Proc) (int, error) {
	return askProc(o, proc, o.scopes.ProcIndex)
}

// FormatVersions returns the stamps, major<<8 | minor, of an object and of its symbolic tables.
// One that the file does not have is 0. It fails with status.ArchiveOp for an archive.
func FormatVersions(path string) (object, symbols uint16, err error) {
	o, err := Open(path, glance)
	if err != nil {
		return 0, 0, err
	}
	defer func() { _ = o.Close() }()
	if err := o.enter(); err != nil {
		return 0, 0, err
	}
	defer o.leave(catchFaults(), &err)
	if f, ok := o.reader.(*ecoff.File); ok {
		return f.Versions()
	}
	if tables, _ := o.scopes.ECOFF(); tables != nil {
		symbols = tables.Stamp()
	}
	return 0, symbols, nil
}

// ImageFormatVersions is FormatVersions for an object in memory, but gives status.CompressedOp for
// a compressed one and two zeros for any ELF. It reads only the headers that hold the stamps, so
// where the length is unknown image may overstate it.
func ImageFormatVersions(image []byte) (object, symbols uint16, err error) {
	switch {
	case ecoff.IsCompressed(image):
		return 0, 0, status.CompressedOp
	case ecoff.Is(image):
		return ecoff.Versions(image)
	}
	return 0, 0, notECOFF(image, nil)
}

// ImageComment is Comment for an object in memory, of any version. The result is a copy.
func ImageComment(image []byte) ([]byte, error) {
	if !ecoff.Is(image) {
		return nil, notECOFF(image, status.NoCommentSection)
	}
	var scratch arena.Arena
	defer scratch.Release()
	image, err := ecoff.Expand(image, &scratch)
	if err != nil {
		return nil, err
	}
	comment, err := ecoff.Comment(image)
	return bytes.Clone(comment), err
}

func notECOFF(image []byte, ifELF error) error {
	switch {
	case elf.Is(image):
		return ifELF
	case archive.Is(image):
		return status.ArchiveOp
	}
	return status.File
}
