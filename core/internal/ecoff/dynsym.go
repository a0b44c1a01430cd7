package ecoff

import (
	"slices"

	"libstuwx/core/internal/cursor"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// dynsym is a record of .dynsym. The numbers in it are ELF's, but not the layout.
type dynsym []byte

const (
	dynsymSize = 24

	bindLocal, bindWeak          = 0, 2
	typeObject, typeFunction     = 1, 2
	placeUndefined               = 0
	placeAbsolute, placeIsCommon = 0xfff1, 0xfff2
)

func (d dynsym) name() uint64   { return uint64(u32(d, 0)) }
func (d dynsym) value() uint64  { return u64(d, 8) }
func (d dynsym) size() uint64   { return uint64(u32(d, 16)) }
func (d dynsym) binding() uint8 { return d[20] >> 4 }
func (d dynsym) kind() uint8    { return d[20] & 0xf }
func (d dynsym) place() uint16  { return u16(d, 22) }

// dynamicSymbols names a stripped dynamic file. It implements model.SymbolTable.
type dynamicSymbols struct {
	layout            *model.Layout
	locals, externals []dynsym
	strings           []byte
	procedureStarts   []uint64
}

func (f *File) dynamicSymbols() (model.SymbolTable, error) {
	d, err := f.Dynamic()
	if err != nil {
		return nil, status.SymbolTable
	}
	table := f.dynamicTable(d, tagSymbols, sectionDynSymbols)
	count := uint64(len(table) / dynsymSize)
	if stated, ok := dynamicValue(d, tagSymbolCount); ok {
		count = min(count, stated)
	}
	if count <= 1 { // The first record is blank.
		return nil, status.SymbolTable
	}
	t := &dynamicSymbols{layout: &f.layout, strings: f.dynamicTable(d, tagStrings, sectionDynStrings), procedureStarts: f.procedureStarts()}
	for record := range slices.Chunk(dynsym(table[dynsymSize:count*dynsymSize]), dynsymSize) {
		if record.binding() == bindLocal {
			t.locals = append(t.locals, record)
		} else {
			t.externals = append(t.externals, record)
		}
	}
	return t, nil
}

// procedureStarts reads the code ranges of .pdata, which stripping leaves. Each is two words: its
// start as an offset from the section, and its descriptor. Low bits mark a later part of a procedure.
func (f *File) procedureStarts() (starts []uint64) {
	const rangeSize, contextBits, noPrologue = 8, 3, 1
	s := findSection(f.sections, sectionCodeRanges)
	if s == nil {
		return nil
	}
	for table, _ := s.stored.in(f.data); len(table) >= rangeSize; table = table[rangeSize:] {
		if u32(table, 0)&contextBits == 0 && u32(table, 4)&noPrologue == 0 {
			starts = append(starts, s.Start+uint64(i32(table, 0)))
		}
	}
	slices.Sort(starts)
	return starts
}

func (t *dynamicSymbols) Counts() (locals, externals int) { return len(t.locals), len(t.externals) }

func (t *dynamicSymbols) record(index int) dynsym {
	if index < len(t.locals) {
		return t.locals[index]
	}
	return t.externals[index-len(t.locals)]
}

func (t *dynamicSymbols) Name(index int) (string, error) {
	if name, ok := cursor.StringAt(t.strings, t.record(index).name()); ok {
		return name, nil
	}
	return "", status.SymName
}

func (t *dynamicSymbols) Size(index int) (uint64, error) {
	if size := t.Symbol(index).Extent; size != 0 {
		return size, nil
	}
	return 0, status.SymType
}

func (t *dynamicSymbols) Symbol(index int) model.Symbol {
	d := t.record(index)
	s := model.Symbol{Value: d.value(), Extent: d.size(), Type: model.StGlobal, Class: t.classOf(d)}
	switch local := d.binding() == bindLocal; {
	case d.kind() == typeFunction && local:
		s.Type = model.StStaticProc
	case d.kind() == typeFunction:
		s.Type = model.StProc
	case d.kind() != typeObject && s.Class != model.ScUndefined:
		s.Type, s.Flags = model.StLabel, model.Label
	case local:
		s.Type = model.StStatic
	}
	if d.binding() == bindWeak {
		s.Flags |= model.Weak
	}
	if s.Class == model.ScUndefined {
		s.Flags |= model.Undefined
	}
	if classSection(s.Class) != "" {
		s.Flags |= model.Located
	}
	// A local label is the name of a section.
	if s.Class == model.ScText && (d.kind() == typeFunction || s.Type == model.StLabel && d.binding() != bindLocal) {
		s.Flags |= model.Code
		if s.Extent == 0 {
			s.Extent = t.procedureSize(s.Value)
		}
	}
	return s
}

// classOf goes by the address, since a record says only whether that is text or data.
func (t *dynamicSymbols) classOf(d dynsym) uint8 {
	switch section := sectionAround(t.layout, d.value()); {
	case d.place() == placeUndefined:
		return model.ScUndefined
	case d.place() == placeIsCommon:
		return model.ScCommon
	case d.place() == placeAbsolute:
	case section != nil && section.Code:
		return model.ScText
	case t.layout.Text.Contains(d.value()):
		return model.ScRData
	case t.layout.Data.Contains(d.value()):
		return model.ScData
	case t.layout.BSS.Contains(d.value()):
		return model.ScBss
	}
	return model.ScAbs
}

// procedureSize makes up for the size that Tru64's linker leaves 0. Without it, a function would
// lend its name to the static ones that follow it.
func (t *dynamicSymbols) procedureSize(start uint64) uint64 {
	i, isStart := slices.BinarySearch(t.procedureStarts, start)
	for i < len(t.procedureStarts) && t.procedureStarts[i] == start {
		i++
	}
	if !isStart || i == len(t.procedureStarts) {
		return 0
	}
	return min(t.procedureStarts[i], sectionAround(t.layout, start).End) - start
}
