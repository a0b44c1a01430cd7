package ecoff

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/model"
)

// Host is the ELF file around a .mdebug section.
type Host struct {
	Data   []byte
	Layout *model.Layout
	// Symbols is the file's own symbol table, or nil.
	Symbols model.SymbolTable
}

// host makes up for what GNU tools leave out of .mdebug. They know only the standard sections, so
// a symbol in any other has a wrong value; and code from objects without .mdebug is not listed.
type host struct {
	Host
	bases [classCount]uint64 // in a relocatable object, values are offsets from these
	index func() hostIndex
}

type hostSymbol struct {
	name    string
	address uint64
	index   int32
	listed  bool // .mdebug has this name too
}

type hostIndex struct {
	byName   []hostSymbol // then by address
	code     []uint64     // the addresses of functions, sorted
	unlisted []int32
}

// OpenMDebug reads the tables whose symbolic header is at offset in an Alpha ELF file.
func OpenMDebug(elf Host, offset uint64, a *arena.Arena) (*Tables, error) {
	header, err := symbolicHeader(elf.Data, offset)
	if err != nil {
		return nil, err
	}
	t := newTables(elf.Data, header, elf.Layout, a)
	t.host = &host{Host: elf, index: sync.OnceValue(t.indexHost)}
	if elf.Layout.Kind == model.KindOMAGIC {
		for class := range t.host.bases {
			name := classSection(uint8(class))
			if i := slices.IndexFunc(elf.Layout.Sections, func(s model.Section) bool { return s.Name == name }); i >= 0 {
				t.host.bases[class] = elf.Layout.Sections[i].Start
			}
		}
	}
	return t, nil
}

// borrowed returns the host's symbols that .mdebug lacks. They are numbered after its locals.
func (h *host) borrowed() []int32 {
	if h == nil {
		return nil
	}
	return h.index().unlisted
}

func (t *Tables) indexHost() (x hostIndex) {
	symbols := t.host.Symbols
	if symbols == nil {
		return x
	}
	locals, externals := symbols.Counts()
	x.byName = make([]hostSymbol, 0, locals+externals) // not in the arena, since names may be on the heap
	x.code = arena.Make[uint64](t.arena, locals+externals)[:0]
	for i := range locals + externals {
		s := symbols.Symbol(i)
		if name, _ := symbols.Name(i); name != "" && s.Flags&model.Located != 0 {
			x.byName = append(x.byName, hostSymbol{name: name, address: s.Value, index: int32(i), listed: s.Flags&model.Label != 0})
		}
		if s.Flags&model.Code != 0 {
			x.code = append(x.code, s.Value)
		}
	}
	slices.Sort(x.code)
	slices.SortFunc(x.byName, compareHostSymbols)

	markListed := func(s symr, index int) {
		name, _ := t.nameOf(s, index)
		if matches := x.named(name); s.located() && len(matches) > 0 {
			matches[max(0, matching(matches, s.value()+t.host.bases[s.class()]))].listed = true
		}
	}
	for i := range t.localCount() {
		markListed(t.local(i), i)
	}
	for i := range len(t.tables[externalTable]) / extrSize {
		markListed(t.record(externalTable, extrSize, i), none)
	}
	x.unlisted = arena.Make[int32](t.arena, len(x.byName))[:0]
	for _, s := range x.byName {
		if !s.listed && int(s.index) < locals {
			x.unlisted = append(x.unlisted, s.index)
		}
	}
	slices.Sort(x.unlisted)
	return x
}

func compareHostSymbols(a, b hostSymbol) int {
	return cmp.Or(strings.Compare(a.name, b.name), cmp.Compare(a.address, b.address))
}

func (x hostIndex) named(name string) []hostSymbol {
	first, _ := slices.BinarySearchFunc(x.byName, hostSymbol{name: name}, compareHostSymbols)
	limit, _ := slices.BinarySearchFunc(x.byName, hostSymbol{name: name, address: model.NoAddress}, compareHostSymbols)
	return x.byName[first:limit]
}

// matching picks, of the host's symbols of one name, the one that .mdebug puts at address. It
// returns -1 if there is no telling.
func matching(symbols []hostSymbol, address uint64) int {
	i, found := slices.BinarySearchFunc(symbols, address, func(s hostSymbol, address uint64) int {
		return cmp.Compare(s.address, address)
	})
	switch {
	case found:
		return i
	case len(symbols) == 1:
		return 0
	}
	return -1
}

// correct gives a located symbol its true address, and what else the host knows of it.
func (t *Tables) correct(index int, symbol *model.Symbol) {
	symbol.Value += t.host.bases[symbol.Class]
	name, _ := t.Name(index)
	matches := t.host.index().named(name)
	if i := matching(matches, symbol.Value); i >= 0 {
		known := t.host.Symbols.Symbol(int(matches[i].index))
		symbol.Value, symbol.Extent = known.Value, known.Extent
		symbol.Flags |= known.Flags & (model.Code | model.Weak)
	}
}

// foreignCodeAfter returns the first of the host's functions past the end of a procedure.
func (t *Tables) foreignCodeAfter(procedure int, start uint64) uint64 {
	size := uint64(instructionSize)
	if symbol := t.procedureSymbol(procedure); symbol != model.NoSymbol {
		recorded, _ := t.recordedCodeSize(symbol)
		size = max(size, recorded)
	}
	code := t.host.index().code
	if i, _ := slices.BinarySearch(code, sized(start, size).End); i < len(code) {
		return code[i]
	}
	return model.NoAddress
}
