package model

import "libstuwx/core/internal/idle"

// UnitGroup lists some of an object's units. Groups are read in order, each only once an address
// is missing from those before. The units that could be listed count even beside an error.
type UnitGroup func() ([]UnitEntry, error)

// UnitEntry is a unit and the code it describes. Rows and scopes outside Ranges are dropped.
type UnitEntry struct {
	Unit   Unit
	Ranges []Range
}

// Unit is debugging information that is decoded as a whole, normally that of one compilation.
// The Read methods append to their argument, and what they appended counts even beside an error.
type Unit interface {
	ReadLines(*Lines) error
	// ReadProcedures appends the physical procedures in table order.
	ReadProcedures(*Scopes) error
	// ReadInlines appends the calls inlined into a procedure, each after its parent.
	ReadInlines(procedure ScopeRef, into *Scopes) error
	Name(ScopeRef) (ScopeName, error)
	Describe(procedure ScopeRef) (Procedure, error)
	// FileCount bounds the indexes that File accepts.
	FileCount() (uint32, error)
	// File fails with status.FileRange for an index that names no file.
	File(index uint32) (SourceFile, error)
}

// Qualifier is a Unit that can make up for a name that is Unqualified.
type Qualifier interface {
	// Qualifiers returns the namespaces, classes and functions around a scope, outermost first.
	Qualifiers(ScopeRef) ([]string, error)
}

// VariableLister is a Unit that knows where variables were declared.
type VariableLister interface {
	// EachVariable visits those that have a fixed address. Describe takes their refs too.
	EachVariable(visit func(address uint64, variable ScopeRef)) error
}

// FileSharer is a Unit whose list of files may be that of many others too.
type FileSharer interface {
	// FileList returns nil, or a value that is equal only for units that have the same paths under
	// the same indexes.
	FileList() any
}

// Lines collects the rows of a line table.
type Lines struct {
	Rows      []Row
	Sequences []Sequence
	// KeepShadowed asks for every row. Otherwise one may be left out if the next has its address.
	KeepShadowed bool
}

// Row gives a source position to the addresses from its own up to the next row's. Of several
// rows at one address the last answers.
type Row struct {
	Address                           uint64
	File, Line, Column, Discriminator uint32
}

// NoFile is a file index that names no file.
const NoFile = ^uint32(0)

// Sequence is Rows[First:Limit], in ascending order, the last of them reaching up to End.
type Sequence struct {
	First, Limit int
	End          uint64
}

// Reserve makes room for about that many more rows, so that appending seldom has to move them.
func (l *Lines) Reserve(rows int) {
	if cap(l.Rows)-len(l.Rows) < rows {
		// Unlike slices.Grow, make leaves the pages untouched until they are used.
		l.Rows = append(make([]Row, 0, max(len(l.Rows)+rows, 2*cap(l.Rows))), l.Rows...)
	}
}

// EndSequence closes a sequence made of the rows appended since the one before.
func (l *Lines) EndSequence(end uint64) {
	if first := l.closedRows(); first < len(l.Rows) {
		l.Sequences = idle.Append(l.Sequences, Sequence{first, len(l.Rows), end})
	}
}

// OpenRows returns the rows that are in no sequence yet.
func (l *Lines) OpenRows() []Row { return l.Rows[l.closedRows():] }

// DropSequence forgets the rows that are in no sequence yet.
func (l *Lines) DropSequence() { l.Rows = l.Rows[:l.closedRows()] }

func (l *Lines) closedRows() int {
	if len(l.Sequences) == 0 {
		return 0
	}
	return l.Sequences[len(l.Sequences)-1].Limit
}

// ScopeRef is a unit's own way to find a procedure again, or the name of an inlined call.
type ScopeRef uint64

// Scopes collects procedures, or the inlined calls of one.
type Scopes struct {
	Scopes []Scope
	Ranges []ScopeRange
}

// NoAddress is the entry address of a procedure without code.
const NoAddress = ^uint64(0)

// Scope is a procedure or an inlined call.
type Scope struct {
	Ref ScopeRef

	// For a procedure:
	Entry      uint64
	HasInlines bool

	// For an inlined call: the index of the call around it or -1, and where it was called.
	Parent                         int32
	CallFile, CallLine, CallColumn uint32
}

// ScopeRange is some of the code of Scopes[Scope]. Of overlapping procedures the tightest
// answers, then the first.
type ScopeRange struct {
	Range
	Scope int32
}

// ScopeName is the name of a procedure or inlined call; Text is empty if it has none.
type ScopeName struct {
	Text string
	// Unqualified is set where the language mangles names but only the plain one was recorded.
	Unqualified bool
}

// The special values of Procedure.Symbol.
const (
	NoSymbol      = -1
	SymbolAtEntry = -2 // whichever symbol stands at the entry address
)

// Procedure holds the facts about a procedure that lookups by address do not need.
type Procedure struct {
	// File is an index for FileUnit.File. FileUnit is nil if no file holds the procedure.
	FileUnit Unit
	File     uint32
	// Symbol is an index in the symbol table, NoSymbol or SymbolAtEntry.
	Symbol int
	// FirstLine and LastLine are negative if unknown. OuterLastLine is the last line of the
	// procedure around an alternate entry, and otherwise LastLine.
	FirstLine, LastLine, OuterLastLine int
	// FromRows is set where the line table is to supply the file and lines that are unknown.
	FromRows bool
	// Alternate marks an alternate entry or a nested procedure.
	Alternate bool
	// NoLines marks a procedure that was compiled without lines.
	NoLines bool
}

// SourceFile is an entry in a unit's list of files.
type SourceFile struct {
	// Path is the file's name in pieces, to be joined by slashes; an absolute piece discards those
	// before it. All are empty for a nameless file.
	Path [3]string
	// Language is a lang* value of symconst.h.
	Language uint8
	// Distinct keeps the entry apart from others of the same path, as eCOFF file descriptors are.
	Distinct bool
	// Stripped marks a file that has lost its local symbols; NoLines, one without a line table.
	Stripped, NoLines bool
}
