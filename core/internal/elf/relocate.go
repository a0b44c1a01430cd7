package elf

import (
	"iter"
	"slices"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/section"
	"libstuwx/core/status"
)

type relocation struct {
	offset, addend uint64
	symbol, kind   uint32
}

func (f *File) relocationsIn(table []byte, withAddends bool) iter.Seq[relocation] {
	return func(yield func(relocation) bool) {
		for c := f.at(table, 0); c.Left() > 0; {
			r := relocation{offset: f.word(&c)}
			switch {
			case f.wordSize == 4:
				info := c.U32()
				r.symbol, r.kind = info>>8, info&0xff
			case f.machine == machineMIPS: // the symbol, then bytes of which the last is the first kind
				r.symbol = c.U32()
				c.Skip(3)
				r.kind = uint32(c.U8())
			default:
				info := c.U64()
				r.symbol, r.kind = uint32(info>>32), uint32(info)
			}
			if withAddends {
				r.addend = f.word(&c)
			}
			if c.Failed() || !yield(r) {
				return
			}
		}
	}
}

// debugBase is added to the addresses in the debugging sections of a relocatable file, whose code
// starts at 0. There 0 also ends a range list, and is what a partial link leaves of dropped code.
const debugBase = 0x1000

// DebugBias returns what to add to the addresses in the debugging sections of holder.
func (f *File) DebugBias(holder *File) uint64 { return f.BiasFrom(holder) - holder.DebugBase() }

// DebugBase returns how far the addresses in the debugging sections lie above the file's own.
func (f *File) DebugBase() uint64 {
	if f.Relocatable() {
		return debugBase
	}
	return 0
}

// relocated returns contents with the relocations for section number target applied.
func (f *File) relocated(target uint32, contents *section.Data) *section.Data {
	table := f.sectionNumbered(f.findSection(func(s *sectionHeader) bool {
		return (s.kind == sectionRel || s.kind == sectionRela) && s.info == target
	}))
	if table == nil || contents.Size() == 0 {
		return contents
	}
	kinds := relocationKindsOf(f.machine)
	if len(kinds) == 0 {
		return section.Failed(status.Errorf(status.ObjectType, "the relocations of machine %d are not known", f.machine))
	}
	return section.Produced(int(contents.Size()), func(int) ([]byte, int, error) {
		data := arena.Clone(f.arena, contents.All())
		if err := contents.Err(); err != nil {
			return nil, 0, err
		}
		if f.stored(table) == nil && table.size > 0 {
			return nil, 0, damaged("section " + table.name)
		}
		symbols, debugging := f.symbolsOfSection(table.link), f.sections[target].region() == regionNone
		for r := range f.relocationsIn(f.stored(table), table.kind == sectionRela) {
			known := slices.IndexFunc(kinds, func(k relocationKind) bool { return k.number == r.kind })
			if known < 0 || r.offset >= uint64(len(data)) || int(r.symbol) >= symbols.count() {
				continue
			}
			kind := kinds[known]
			if table.kind == sectionRel && kind.operation == store {
				kind.operation = add // the addend is in the field
			}
			symbol := symbols.record(int(r.symbol))
			if debugging && symbol.section != nil && symbol.section.region() != regionNone {
				symbol.value += debugBase
			}
			f.apply(kind, data[r.offset:], symbol.value+r.addend)
		}
		return data, len(data), nil
	})
}

func (f *File) apply(kind relocationKind, field []byte, value uint64) {
	c := f.at(field, 0)
	var old uint64
	switch kind.width {
	case widthULEB:
		old = c.ULEB()
	case widthSixBits:
		old = c.Uint(1)
	default:
		old = c.Uint(kind.width)
	}
	if c.Failed() {
		return
	}
	switch kind.operation {
	case add:
		value = old + value
	case subtract:
		value = old - value
	}
	field = field[:c.Pos]
	for i := range field {
		switch {
		case kind.width == widthULEB:
			field[i] = field[i]&0x80 | byte(value>>(7*i))&0x7f
		case kind.width == widthSixBits:
			field[i] = field[i]&0xc0 | byte(value)&0x3f
		case f.Big:
			field[i] = byte(value >> (8 * (len(field) - 1 - i)))
		default:
			field[i] = byte(value >> (8 * i))
		}
	}
}
