package core

import (
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// Kind is the type of an object, numbered as st_object_type_t. A relocatable ELF file is
// KindOMAGIC, and a linked one KindZMAGIC.
type Kind int

// The kinds of object.
const (
	KindUnknown = Kind(model.KindUnknown)
	KindArchive = Kind(model.KindArchive)
	KindOMAGIC  = Kind(model.KindOMAGIC)
	KindNMAGIC  = Kind(model.KindNMAGIC)
	KindZMAGIC  = Kind(model.KindZMAGIC)
)

// Range is the addresses from Start up to, but not including, End.
type Range struct{ Start, End uint64 }

// Contains reports whether address lies in the range.
func (r Range) Contains(address uint64) bool { return model.Range(r).Contains(address) }

// Size returns the number of addresses.
func (r Range) Size() uint64 { return model.Range(r).Size() }

// Layout is what an object's headers say of it.
type Layout struct {
	Kind Kind
	// Shared marks a shared library, and CallShared a dynamic executable.
	Shared, CallShared bool
	// Narrow is set where addresses have 32 bits.
	Narrow          bool
	Text, Data, BSS Range
}

// Layout returns the object's kind and segments.
func (o *Object) Layout() (Layout, error) {
	if err := o.enter(); err != nil {
		return Layout{}, err
	}
	defer o.drop()
	l := o.layout
	return Layout{
		Kind: Kind(l.Kind), Shared: l.Linkage == model.LinkageShared, CallShared: l.Linkage == model.LinkageCallShared,
		Narrow: l.Narrow, Text: Range(l.Text), Data: Range(l.Data), BSS: Range(l.BSS),
	}, nil
}

// Stripped reports whether the symbol table was removed, and is in no companion file either.
func (o *Object) Stripped() (_ bool, err error) {
	if err := o.enter(); err != nil {
		return false, err
	}
	defer o.leave(catchFaults(), &err)
	return o.reader.Stripped(), nil
}

// SectionRange returns the addresses of the first section of that name. The sections of a
// relocatable ELF file are given addresses one after another, code first, from 0.
func (o *Object) SectionRange(name string) (_ Range, err error) {
	if err := o.enter(); err != nil {
		return Range{}, err
	}
	defer o.leave(catchFaults(), &err)
	for _, s := range o.layout.Sections {
		if s.Name == name && name != "" {
			return Range(s.Range), nil
		}
	}
	return Range{}, status.SectionName
}

// Memory returns the file's bytes from a text or data address to the end of their segment. They
// must not be changed. Borrowed, they are the mapped file itself, and fault if that is truncated.
func (o *Object) Memory(address uint64) (_ []byte, err error) {
	if err := o.enter(); err != nil {
		return nil, err
	}
	defer o.leave(catchFaults(), &err)
	for _, extent := range o.layout.Extents {
		if offset := address - extent.Address; offset < uint64(len(extent.Bytes)) {
			return o.copies.Bytes(extent.Bytes)[offset:], nil
		}
	}
	return nil, status.InvalidAddr
}

// OffsetAddress returns the address of the byte at an offset in the file.
func (o *Object) OffsetAddress(fileOffset uint64) (_ uint64, err error) {
	if err := o.enter(); err != nil {
		return 0, err
	}
	defer o.leave(catchFaults(), &err)
	for _, extent := range o.layout.Extents {
		if offset := fileOffset - extent.FileOffset; offset < uint64(len(extent.Bytes)) {
			return extent.Address + offset, nil
		}
	}
	return 0, status.InvalidAddr
}
