package main

import (
	"errors"

	"libstuwx/core"
)

// module is an open object file that has addresses.
type module struct {
	*core.Object
	layout core.Layout
	// code is the .text section, which holds no variables.
	code core.Range
	// stored and demangled are made on first use, by one thread.
	stored, demangled nameIndex
}

func openModule(path string, options core.Options) (*module, error) {
	object, err := core.Open(path, options)
	if err != nil {
		return nil, err
	}
	m := &module{Object: object}
	if object.IsArchive() {
		err = errors.New("an archive has no addresses of its own; extract a member")
	} else if m.layout, err = object.Layout(); err == nil {
		m.code, _ = object.SectionRange(".text")
		return m, nil
	}
	m.close()
	return nil, err
}

func (m *module) close() { _ = m.Close() } // nothing was written

// symbol is a definition. Its size is 0 if that is not known.
type symbol struct {
	name        string
	start, size uint64
	external    bool
}

func (m *module) describe(id core.Symbol) (_ symbol, defined bool) {
	name, _ := m.SymbolName(id)
	info, _ := m.SymbolInfo(id)
	size, _ := m.SymbolSize(id)
	return symbol{name, info.Value, size, info.External}, !info.Undefined
}

// symbolAround returns the symbol that reaches over an address, or that stands exactly at it.
func (m *module) symbolAround(address uint64) (symbol, bool) {
	id, offset, err := m.SymbolAt(address, core.TextSegment|core.DataSegment)
	if err != nil {
		return symbol{}, false
	}
	s, _ := m.describe(id)
	// A label at 0 marks the file's header, and the address is more likely a null pointer.
	return s, s.name != "" && (offset < s.size || offset == 0 && address != 0)
}

// variableAround spares a miss among the code the indexing of all symbols.
func (m *module) variableAround(address uint64) (symbol, bool) {
	if m.code.Contains(address) {
		return symbol{}, false
	}
	return m.symbolAround(address)
}

// isVariable knows the frame that complete makes for one.
func isVariable(frame *core.Frame) bool { return frame.Function == "" && frame.RawName != "" }

// complete adds what the symbols know to the frames of an address that has no line.
func (m *module) complete(address uint64, frames []core.Frame) []core.Frame {
	if len(frames) == 1 && frames[0].File == "" {
		frames[0].File, _ = m.SymbolTableFileAt(address)
	}
	if len(frames) > 0 {
		return frames
	}
	variable, ok := m.variableAround(address)
	if !ok {
		return nil
	}
	declared, _ := m.VariableDeclaration(variable.start)
	return []core.Frame{{RawName: variable.name, File: declared.File, Line: declared.Line}}
}
