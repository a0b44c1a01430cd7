package elf

import (
	"cmp"
	"encoding/binary"
	"math/bits"

	"libstuwx/core/internal/cursor"
)

// symbolRecords is one symbol table as the file stores it.
type symbolRecords struct {
	file           *File
	records, names []byte
	// sectionNumbers holds the section numbers that do not fit in the records.
	sectionNumbers []byte
	// versions holds a version number for each dynamic symbol.
	versions []byte
	// err says why a part could not be expanded.
	err error
}

type symbolRecord struct {
	value, size uint64
	name        uint32
	// place is the record's own field, which may be special; section is the header that it names.
	place         uint16
	binding, kind uint8
	section       *sectionHeader
}

func (f *File) symbolsOfSection(index uint32) symbolRecords {
	table := symbolRecords{file: f}
	if s := f.sectionNumbered(index); s != nil {
		read := func(index uint32) []byte {
			bytes, err := f.bytesOf(index)
			table.err = cmp.Or(table.err, err)
			return bytes
		}
		table.records, table.names, table.sectionNumbers = read(index), read(s.link), read(s.sectionNumbers)
	}
	return table
}

func (f *File) fullSymbols() symbolRecords {
	return f.symbolsOfSection(f.sectionOfKind(sectionSymbols))
}

// SymbolCount returns the length of the full symbol table, which is 0 in a stripped file.
func (f *File) SymbolCount() int {
	s := f.sectionNumbered(f.sectionOfKind(sectionSymbols))
	table := symbolRecords{file: f, records: f.stored(s)}
	if table.records != nil && s.compressed() {
		// One that cannot be expanded still counts, so that it is read and gives its error.
		return max(int(f.expanded(s).Size())/table.recordSize(), 1)
	}
	return table.count()
}

// HasLines reports whether the file has DWARF, of which the line tables alone will do.
func (f *File) HasLines() bool {
	return f.sectionHolding(".debug_info") != 0 || f.sectionHolding(".debug_line") != 0
}

func (f *File) dynamicSymbols() symbolRecords {
	table := f.symbolsOfSection(f.sectionOfKind(sectionDynamicSymbols))
	if table.count() == 0 {
		table.records, table.names = f.dynamicData(tagSymbols), f.sizedDynamicData(tagStrings, tagStringsSize)
		table.records = table.records[:int(min(f.dynamicSymbolCount(), uint64(table.count())))*table.recordSize()]
	}
	table.versions = f.dynamicData(tagSymbolVersions)
	return table
}

func (t *symbolRecords) recordSize() int { return 8 + 2*t.file.wordSize }

func (t *symbolRecords) count() int { return len(t.records) / t.recordSize() }

// glance tells what is needed to list a symbol, in far less time than record.
func (t *symbolRecords) glance(index int) (isLocal, isAbsolute bool) {
	const indexAbsolute = 0xfff1
	at := index*t.recordSize() + 20 - 2*t.file.wordSize
	info, place := t.records[at], binary.LittleEndian.Uint16(t.records[at+2:])
	if t.file.Big {
		place = bits.ReverseBytes16(place)
	}
	return info>>4 == bindLocal, place == indexAbsolute
}

// record decodes a symbol, without a cursor because tables are read whole. In a relocatable file
// the value comes back as an address.
func (t *symbolRecords) record(index int) symbolRecord {
	f, order := t.file, binary.LittleEndian
	var r symbolRecord
	var info uint8
	if raw := t.records[index*t.recordSize():]; f.wordSize == 8 {
		r.name, info, r.place, r.value, r.size = order.Uint32(raw), raw[4], order.Uint16(raw[6:]), order.Uint64(raw[8:]), order.Uint64(raw[16:])
	} else {
		r.name, r.value, r.size, info, r.place = order.Uint32(raw), uint64(order.Uint32(raw[4:])), uint64(order.Uint32(raw[8:])), raw[12], order.Uint16(raw[14:])
	}
	if f.Big {
		unused := 64 - 8*f.wordSize
		r.name, r.place = bits.ReverseBytes32(r.name), bits.ReverseBytes16(r.place)
		r.value, r.size = bits.ReverseBytes64(r.value)>>unused, bits.ReverseBytes64(r.size)>>unused
	}
	r.binding, r.kind = info>>4, info&0xf
	if r.place == indexExtended {
		c := f.at(t.sectionNumbers, 4*uint64(index))
		r.section = f.sectionNumbered(c.U32())
	} else if r.place < indexReserved {
		r.section = f.sectionNumbered(uint32(r.place))
	}
	if f.Relocatable() && r.section != nil && r.kind != symbolTLS {
		r.value += r.section.address
	}
	return r
}

func (t *symbolRecords) name(r symbolRecord) (string, bool) {
	if r.name == 0 {
		return "", true
	}
	return cursor.StringAt(t.names, uint64(r.name))
}
