package elf

import (
	"cmp"
	"slices"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/section"
	"libstuwx/core/status"
)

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

// chainRelocations lists, at each section, the tables of relocations for it.
func (f *File) chainRelocations() {
	for i := len(f.sections) - 1; i > 0; i-- {
		table := &f.sections[i]
		if target := f.sectionNumbered(table.info); table.holdsRelocations() && target != nil {
			table.nextRelocations, target.relocations = target.relocations, uint32(i)
		}
	}
}

// relocated returns the contents of target with its relocations applied.
func (f *File) relocated(target *sectionHeader, contents *section.Data) *section.Data {
	if target.relocations == 0 || contents.Size() == 0 {
		return contents
	}
	return section.Produced(int(contents.Size()), func(int) ([]byte, int, error) {
		data := arena.Clone(f.arena, contents.All())
		err := contents.Err()
		for table := target.relocations; table != 0 && err == nil; table = f.sections[table].nextRelocations {
			err = f.applyTable(table, target, data)
		}
		if err != nil {
			return nil, 0, err
		}
		return data, len(data), nil
	})
}

func (f *File) applyTable(index uint32, target *sectionHeader, data []byte) error {
	header, kinds := &f.sections[index], relocationKindsOf(f.machine)
	if len(kinds) == 0 {
		return status.Errorf(status.ObjectType, "the relocations of machine %d are not known", f.machine)
	}
	records, err := f.bytesOf(index)
	symbols, debugging := f.symbolsOfSection(header.link), target.region() == regionNone
	if err = cmp.Or(err, symbols.err); err != nil {
		return err
	}
	table := f.relocationTable(records, header.kind)
	for r := range table.all() {
		known := slices.IndexFunc(kinds, func(k relocationKind) bool { return k.number == r.kind })
		switch {
		case known < 0 && r.kind != 0 && debugging:
			return status.Errorf(status.ObjectType, "%s has a relocation of type %d, which is not known for machine %d",
				target.name, r.kind, f.machine)
		case known < 0 || kinds[known].operation == ignore: // code has many more, but nothing is read from it
			continue
		case r.offset >= uint64(len(data)) || int(r.symbol) >= symbols.count():
			return damaged("section " + header.name)
		}
		kind := kinds[known]
		if !table.withAddends && kind.operation == store {
			kind.operation = add // the addend is in the field
		}
		symbol := symbols.record(int(r.symbol))
		if debugging && symbol.section != nil && symbol.section.region() != regionNone {
			symbol.value += debugBase
		}
		f.apply(kind, data[r.offset:], symbol.value+r.addend)
	}
	if table.Failed() || records == nil && header.size > 0 {
		return damaged("section " + header.name)
	}
	return nil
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
