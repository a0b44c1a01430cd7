package model

// SymbolTable numbers an object's symbols from zero: the local table, then the external one.
type SymbolTable interface {
	Counts() (locals, externals int)
	Symbol(index int) Symbol
	// Name returns the stored name; a nameless symbol has "".
	Name(index int) (string, error)
	// Size returns the symbol's size in bytes, or status.SymType if that cannot be told.
	Size(index int) (uint64, error)
}

// Symbol is what is known of a symbol without following any reference.
type Symbol struct {
	Value uint64
	// Extent is the size that the symbol's own record states, or zero.
	Extent uint64
	// Type and Class are the st* and sc* values of symconst.h.
	Type, Class uint8
	Flags       SymbolFlags
}

// SymbolFlags say what part a symbol plays in lookups.
type SymbolFlags uint16

// The symbol flags.
const (
	// Weak marks a weak external.
	Weak SymbolFlags = 1 << iota
	// Undefined marks a reference to a symbol of another object.
	Undefined
	// Located marks a symbol whose value is an address, and that may answer for one.
	Located
	// Label marks a label or section name, which loses to a procedure or variable at its address.
	Label
	// Code marks a symbol that counts as a procedure where the debugging information has none.
	Code
)

// LinkedSymbols is a SymbolTable of a format with symbol versions and call stubs.
type LinkedSymbols interface {
	SymbolTable
	// Stubs counts the symbols made up for call stubs. They are numbered after the externals, and
	// answer for addresses, but are in neither table.
	Stubs() int
	// Version returns the name of the symbol's version or "", and whether it is not the default.
	Version(index int) (version string, old bool)
}
