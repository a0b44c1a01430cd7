package elf

import (
	"strings"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// Symbols is a file's symbols in the common model, drawn from up to two stored tables.
type Symbols struct {
	main    *File
	sources [2]symbolSource
	// order lists the locals and then the externals, each as record number * 2 + source.
	order   []uint32
	locals  int
	stubs   []stub
	exports lazy.Cell[*exportIndex]
	// descriptors holds the function descriptors at descriptorRange, where symbols name those.
	descriptors     []byte
	descriptorRange model.Range
}

type symbolSource struct {
	symbolRecords
	bias uint64
}

// Symbols gathers the full table of holder, which may be f itself, a debug file or nil. The
// dynamic symbols join in if partial says that the table leaves them out, or it is too short to
// hold them, as after strip --keep-symbol.
func (f *File) Symbols(holder *File, partial bool) (*Symbols, error) {
	t := &Symbols{main: f}
	t.sources[0].file, t.sources[1].file = f, f
	if holder != nil {
		t.sources[0] = symbolSource{holder.fullSymbols(), f.BiasFrom(holder)}
	}
	if err := t.sources[0].err; err != nil {
		return nil, err
	}
	if dynamic := f.dynamicSymbols(); partial || t.sources[0].count() < dynamic.count() {
		t.sources[1].symbolRecords = dynamic
	}
	t.order = arena.Make[uint32](f.arena, t.sources[0].count()+t.sources[1].count())[:0]
	t.list(true)
	t.locals = len(t.order)
	t.list(false)
	if len(t.order) == 0 {
		return nil, status.SymbolTable
	}
	const abiMask, abiWithoutDescriptors = 3, 2
	if f.machine == machinePPC64 && f.flags&abiMask != abiWithoutDescriptors {
		t.descriptorRange, _ = f.SectionRange(".opd")
		t.descriptors = f.Section(".opd").All()
	}
	t.stubs = f.stubs()
	return t, nil
}

func (t *Symbols) list(locals bool) {
	for number := range t.sources {
		source := &t.sources[number]
		for index := 1; index < source.count(); index++ {
			if isLocal, isAbsolute := source.glance(index); isLocal == locals && (!isAbsolute || !t.isVersionMarker(source, source.record(index))) {
				t.order = append(t.order, uint32(2*index+number))
			}
		}
	}
}

// isVersionMarker recognises the entry that the linker makes for each version's name, given an
// absolute symbol.
func (t *Symbols) isVersionMarker(source *symbolSource, r symbolRecord) bool {
	if r.kind != symbolObject || r.value != 0 || r.size != 0 {
		return false
	}
	// A debug file no longer has the version definitions, but still has their section's header.
	_, versioned := t.main.dynamicTable().find(tagVersionDefs)
	return versioned || source.file.sectionNamed(".gnu.version_d") != 0
}

// Counts implements model.SymbolTable.
func (t *Symbols) Counts() (locals, externals int) { return t.locals, len(t.order) - t.locals }

// Stubs implements model.LinkedSymbols.
func (t *Symbols) Stubs() int { return len(t.stubs) }

func (t *Symbols) find(index int) (source *symbolSource, number int) {
	return &t.sources[t.order[index]%2], int(t.order[index] / 2)
}

// Symbol implements model.SymbolTable.
func (t *Symbols) Symbol(index int) model.Symbol {
	if index >= len(t.order) {
		return t.stubs[index-len(t.order)].symbol()
	}
	source, number := t.find(index)
	r := source.record(number)
	s := model.Symbol{Value: r.value, Extent: r.size}
	if r.binding == bindWeak {
		s.Flags |= model.Weak
	}
	where := t.regionOf(r)
	if where != regionNone {
		s.Value += source.bias
		where = t.locate(&s, source, r, where)
	}
	if r.place == indexUndefined {
		s.Flags |= model.Undefined
	}
	s.Type, s.Class = symbolType(r, where), symbolClass(r, where)
	return s
}

// regionOf returns regionNone for a symbol whose value is no address.
func (t *Symbols) regionOf(r symbolRecord) region {
	switch {
	case r.kind == symbolTLS || r.kind == symbolFile:
		return regionNone
	case r.section != nil && r.section.region() == regionBSS && r.section.name != ".bss":
		return max(regionData, t.regionAt(r.value, regionBSS)) // a debug file's data has no bytes either
	case r.section != nil:
		return r.section.region()
	case r.place != indexUndefined && r.place < indexReserved && len(t.main.sections) == 0:
		return t.regionAt(r.value, regionBSS)
	}
	return regionNone
}

func (t *Symbols) regionAt(address uint64, otherwise region) region {
	for _, s := range t.main.segments {
		if s.kind == segmentLoad && address-s.address < s.fileSize {
			switch {
			case s.flags&segmentExecute != 0:
				return regionCode
			case s.flags&segmentWrite != 0:
				return regionData
			}
			return regionReadOnly
		}
	}
	return otherwise
}

func (r *symbolRecord) isFunction() bool {
	return r.kind == symbolFunction || r.kind == symbolIndirect || r.kind == symbolHPStub
}

// locate decides what part a symbol with an address plays, and returns where it ends up.
func (t *Symbols) locate(s *model.Symbol, source *symbolSource, r symbolRecord, where region) region {
	if (r.kind == symbolNoType || r.kind == symbolObject && r.binding == bindLocal) && source.isMarker(r) {
		return where
	}
	switch {
	case r.isFunction():
		if t.descriptorRange.Contains(s.Value) {
			c := t.main.at(t.descriptors, s.Value-t.descriptorRange.Start)
			if entry := c.U64(); !c.Failed() {
				s.Value, where = entry, regionCode
			}
		}
		if t.main.Thumb() {
			s.Value &^= 1
		}
	case r.kind == symbolNoType, r.kind == symbolSection:
		s.Flags |= model.Label
	}
	s.Flags |= model.Located
	// Outside code it takes a size to make a function, and a descriptor is none.
	if where == regionCode && (r.isFunction() || r.kind == symbolNoType) ||
		r.isFunction() && r.size > 0 && !t.descriptorRange.Contains(s.Value) {
		s.Flags |= model.Code
	}
	return where
}

// isMarker recognises the assembler's private labels, and the symbols that tell a disassembler
// which instruction set follows: $a, $t.1, $xrv64i2p1 and the like.
func (t *symbolRecords) isMarker(r symbolRecord) bool {
	if uint64(r.name) < uint64(len(t.names)) && t.names[r.name] > '.' {
		return false // without measuring the name
	}
	name, _ := t.name(r)
	if len(name) >= 2 && name[0] == '$' && strings.IndexByte("adtx", name[1]) >= 0 {
		return len(name) == 2 || name[2] == '.' || strings.HasPrefix(name, "$xrv")
	}
	return name == "" || strings.HasPrefix(name, ".L")
}

// Name implements model.SymbolTable. It leaves out the version, which only some tables spell out.
func (t *Symbols) Name(index int) (string, error) {
	if index >= len(t.order) {
		return t.stubs[index-len(t.order)].fullName(), nil
	}
	name, _, err := t.splitName(index)
	return name, err
}

func (t *Symbols) splitName(index int) (name, afterAt string, err error) {
	source, number := t.find(index)
	r := source.record(number)
	name, ok := source.name(r)
	switch {
	case !ok:
		return "", "", status.Errorf(status.SymName, "symbol's name is outside the table, or past the limit of %d bytes", cursor.MaxString)
	case r.kind == symbolSection && name == "" && r.section != nil:
		return r.section.name, "", nil
	case r.kind == symbolFile || strings.HasPrefix(name, "@"):
		return name, "", nil
	}
	name, afterAt, _ = strings.Cut(name, "@")
	return name, afterAt, nil
}

// Size implements model.SymbolTable.
func (t *Symbols) Size(index int) (uint64, error) { return t.Symbol(index).Extent, nil }
