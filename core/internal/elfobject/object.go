// Package elfobject presents an ELF file and its companions as one object of the common model.
package elfobject

import (
	"libstuwx/core/internal/debugfile"
	"libstuwx/core/internal/dwarf"
	"libstuwx/core/internal/ecoff"
	"libstuwx/core/internal/elf"
	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/section"
	"libstuwx/core/status"
)

// Object implements model.Reader. Bytes and segments always come from the main file.
type Object struct {
	main   debugfile.Found
	layout model.Layout
	finder *debugfile.Finder

	debug      lazy.Cell[debugfile.Found]
	alternate  lazy.Cell[*elf.File]
	embedded   lazy.Cell[*elf.File]
	pack       lazy.Cell[*elf.File]
	elfSymbols lazy.Cell[*elf.Symbols]
	strays     lazy.Cell[[]model.Range]
	mdebug     lazy.Cell[*ecoff.Tables]
}

// Open reads the headers of data. Companions are looked for near path, when first needed.
func Open(data []byte, path string, finder *debugfile.Finder) (*Object, error) {
	file, err := elf.Open(data, finder.Arena)
	if err != nil {
		return nil, err
	}
	o := &Object{main: debugfile.Found{File: file, Path: path}, layout: file.Layout(), finder: finder}
	o.layout.StrayCode = o.strayCode
	return o, nil
}

// Layout implements model.Reader.
func (o *Object) Layout() *model.Layout { return &o.layout }

// Dynamic implements model.Reader.
func (o *Object) Dynamic() (*model.Dynamic, error) { return o.main.Dynamic() }

// BuildID returns the build ID, or nil.
func (o *Object) BuildID() []byte { return o.main.BuildID() }

// holderOf returns the main file if it has something, or else the debug file if that has.
func (o *Object) holderOf(has func(*elf.File) bool) debugfile.Found {
	if has(o.main.File) {
		return o.main
	}
	if debug := o.debugFile(); debug.File != nil && has(debug.File) {
		return debug
	}
	return debugfile.Found{}
}

func (o *Object) debugFile() debugfile.Found {
	debug, _ := o.debug.Get(func() (debugfile.Found, error) { return o.finder.Debug(o.main), nil })
	return debug
}

// holderOfUnits falls back on a file with line tables alone.
func (o *Object) holderOfUnits() debugfile.Found {
	if holder := o.holderOfSection(".debug_info"); holder.File != nil {
		return holder
	}
	return o.holderOf((*elf.File).HasLines)
}

// holderOfSymbols returns the file with the longer table, since strip may take only the locals.
// A debug file no longer tells data from bss, so it cannot place an object file's symbols.
func (o *Object) holderOfSymbols() *elf.File {
	count := o.main.SymbolCount()
	if count == 0 || !o.main.HasLines() && !o.main.Relocatable() {
		if debug := o.debugFile().File; debug != nil && debug.SymbolCount() > count {
			return debug
		}
	}
	if count == 0 {
		return nil
	}
	return o.main.File
}

func (o *Object) holderOfSection(name string) debugfile.Found {
	return o.holderOf(func(f *elf.File) bool { return f.Section(name) != nil })
}

// Section returns a section of the main file or else the debug file. Its address is the main
// file's, and bias is what to add to the addresses in it.
func (o *Object) Section(name string) (contents *section.Data, address, bias uint64) {
	holder := o.holderOfSection(name)
	if holder.File == nil {
		return nil, 0, 0
	}
	place, loaded := o.main.SectionRange(name)
	if !loaded {
		bias = o.main.DebugBias(holder.File)
	}
	return holder.Section(name), place.Start, bias
}

// FindCompanions searches for the debug and alternate files now.
func (o *Object) FindCompanions() {
	_, _ = o.symbols()
	if holder := o.holderOfSection(".debug_info"); holder.File != nil {
		companions{o, holder}.Alternate()
	}
}

// Stripped implements model.Reader. A file whose symbols are found elsewhere does not count.
func (o *Object) Stripped() bool {
	_, hasMDebug := o.main.MDebug()
	return !hasMDebug && o.holderOfSymbols() == nil && o.main.Section(".gnu_debugdata") == nil
}

// Symbols implements model.Reader. The tables of .mdebug come first, since they have scopes.
func (o *Object) Symbols() (model.SymbolTable, error) {
	if tables, _ := o.mdebugTables(); tables != nil {
		return tables, nil
	}
	symbols, err := o.symbols()
	if err != nil {
		return nil, err
	}
	return symbols, nil
}

func (o *Object) symbols() (*elf.Symbols, error) {
	return o.elfSymbols.Get(func() (*elf.Symbols, error) {
		if holder := o.holderOfSymbols(); holder != nil {
			return o.main.Symbols(holder, false)
		}
		embedded, _ := o.embeddedFile()
		return o.main.Symbols(embedded, true)
	})
}

func (o *Object) embeddedFile() (*elf.File, error) {
	return o.embedded.Get(func() (*elf.File, error) { return o.finder.Embedded(o.main) })
}

func (o *Object) mdebugTables() (*ecoff.Tables, error) {
	return o.mdebug.Get(func() (*ecoff.Tables, error) {
		offset, ok := o.main.MDebug()
		if o.main.HasMIPSDebug() {
			return nil, status.Errorf(status.File, "MIPS .mdebug is not supported, only DWARF and Alpha .mdebug")
		}
		if !ok {
			return nil, nil
		}
		host := ecoff.Host{Data: o.main.Data, Layout: &o.layout}
		if symbols, err := o.symbols(); err == nil {
			host.Symbols = symbols
		}
		return ecoff.OpenMDebug(host, offset, o.finder.Arena)
	})
}

// UnitGroups implements model.Reader.
func (o *Object) UnitGroups() (groups []model.UnitGroup) {
	if holder := o.holderOfUnits(); holder.File != nil {
		groups = dwarf.New(holder, o.dwarfConfig(holder)).UnitGroups()
	}
	if o.main.Section(".debug_procs_info") != nil {
		groups = append(groups, dwarf.NewHPSummary(o.main, o.dwarfConfig(o.main)).UnitGroups()...)
	}
	if tables, err := o.mdebugTables(); tables != nil {
		groups = append(groups, tables.Units)
	} else if err != nil {
		groups = append(groups, func() ([]model.UnitEntry, error) { return nil, err })
	}
	return o.withGoTable(groups)
}

func (o *Object) dwarfConfig(holder debugfile.Found) dwarf.Config {
	live := &liveCode{object: o, bias: o.main.DebugBias(holder.File)}
	sections := o.layout.Sections
	if holder.File != o.main.File {
		sections = holder.Layout().Sections
	}
	live.take(sections, holder.DebugBase())
	config := dwarf.Config{
		Arena: o.finder.Arena, Big: holder.Big, Thumb: holder.Thumb(), Bias: live.bias,
		Live: live.contains, Companions: companions{o, holder},
	}
	if !holder.Relocatable() && holder.Section(".note.gnu.gold-version") != nil {
		config.Contradicted = (&functionBounds{liveCode: live}).contradicted
	}
	return config
}
