// Package model is what every format reader gives package core: layout, symbols, procedures,
// files, line rows and inlined calls. The rules of a lookup are written once, against this.
//
// Strings and byte slices may share the mapped file; core copies what it hands out. Every method
// must be safe for concurrent use. Errors carry a status code.
package model

// Reader is one opened object file.
type Reader interface {
	Layout() *Layout
	// Stripped reports whether the full symbol table is gone.
	Stripped() bool
	// Symbols is called once. It fails with status.SymbolTable if there are no symbols at all.
	Symbols() (SymbolTable, error)
	// UnitGroups is called once.
	UnitGroups() []UnitGroup
	// Dynamic is called once. It fails with status.NonShared if there is no dynamic section.
	Dynamic() (*Dynamic, error)
}

// Expander is a Reader whose sections are expanded only as far as they are read.
type Expander interface {
	// ExpandAll expands to their ends those that have been asked for, which verifies their checksums.
	ExpandAll() error
	// LostSymbols says why some or all of the symbols could not be expanded, or is nil.
	LostSymbols() error
}

// Range is the addresses from Start up to, but not including, End.
type Range struct{ Start, End uint64 }

// Contains reports whether address lies in the range.
func (r Range) Contains(address uint64) bool { return r.Start <= address && address < r.End }

// Size returns the number of addresses.
func (r Range) Size() uint64 { return r.End - r.Start }

// Kind is the type of an object, numbered as st_object_type_t.
type Kind int

// The kinds of object.
const (
	KindUnknown Kind = iota
	KindArchive
	KindOMAGIC
	KindNMAGIC
	KindZMAGIC
)

// Linkage says how an object takes part in dynamic linking.
type Linkage int

// The linkages.
const (
	LinkageStatic Linkage = iota
	LinkageCallShared
	LinkageShared
)

// Layout places an object's contents at their link-time addresses.
type Layout struct {
	Kind            Kind
	Linkage         Linkage
	Text, Data, BSS Range
	// Sections are those that occupy addresses, sorted by address.
	Sections []Section
	// Extents are the stretches of addresses whose bytes are in the file.
	Extents []Extent
	// StrayCode returns the function around an address in a section that is not marked as code. It
	// reads the symbols, and is nil if the format has no such thing.
	StrayCode func(address uint64) (Range, bool)
	// Narrow is set where addresses have 32 bits.
	Narrow bool
	// Thumb is set where bit 0 of a code address selects the instruction set.
	Thumb bool
}

// Section is a named range of addresses.
type Section struct {
	Range
	Name string
	Code bool
}

// Extent is a stretch of the file and the address of its first byte.
type Extent struct {
	Address, FileOffset uint64
	Bytes               []byte
}

// Dynamic is an object's dynamic section. Absent strings are empty.
type Dynamic struct {
	Entries         []DynamicEntry // without the closing null entry
	Soname, RunPath string
	Needed          []string
	// NeededErr is set if the list of needed libraries alone is damaged.
	NeededErr error
}

// DynamicEntry is one tagged value of the dynamic section.
type DynamicEntry struct {
	Tag       uint32
	IsAddress bool
	Value     uint64
}
