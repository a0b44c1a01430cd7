package core

import (
	"libstuwx/core/internal/lookup"
	"libstuwx/core/internal/srcfile"
)

// OuterScope returns the block, procedure or file record around a local symbol. On ELF that is
// the STT_FILE record before it.
func (o *Object) OuterScope(symbol Symbol) (Symbol, error) {
	return asSymbol(ask(o, func() (int, error) { return o.scopes.OuterScope(int(symbol)) }))
}

// EndSymbol returns the record that closes the scope which a local symbol opens, or else lies in.
// ELF has no such records.
func (o *Object) EndSymbol(symbol Symbol) (Symbol, error) {
	return asSymbol(ask(o, func() (int, error) { return o.scopes.EndSymbol(int(symbol)) }))
}

// ProcEndSymbol returns the record that closes the procedure which a symbol is, or lies in.
func (o *Object) ProcEndSymbol(symbol Symbol) (Symbol, error) {
	return asSymbol(ask(o, func() (int, error) { return o.scopes.ProcEndSymbol(int(symbol)) }))
}

// FrameSymbol returns the variable at or below an offset from a procedure's frame register, and
// how far past its start the offset is. ELF has no symbols for those: status.FileStripped.
func (o *Object) FrameSymbol(proc Proc, offset int) (_ Symbol, distance int, err error) {
	symbol, err := asSymbol(askProc(o, proc, func(p lookup.Proc) (symbol int, err error) {
		symbol, distance, err = o.scopes.FrameSymbol(p, offset)
		return symbol, err
	}))
	return symbol, distance, err
}

// SymbolFile returns the file that a symbol belongs to. On ELF a function's is its procedure's,
// and another local symbol's is the one that its STT_FILE record names.
func (o *Object) SymbolFile(symbol Symbol) (File, error) {
	file, err := ask(o, func() (srcfile.ID, error) { return o.scopes.SymbolFile(int(symbol)) })
	return File(file), err
}

// FileSymbol returns a file's own record, which comes before its other local symbols. It fails
// with status.FileStripped if there is none, as for a header on ELF.
func (o *Object) FileSymbol(file File) (Symbol, error) {
	return asSymbol(ask(o, func() (int, error) { return o.scopes.FileSymbol(srcfile.ID(file)) }))
}
