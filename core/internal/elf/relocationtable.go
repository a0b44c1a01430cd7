package elf

import (
	"iter"

	"libstuwx/core/internal/cursor"
)

type relocation struct {
	offset, addend uint64
	symbol, kind   uint32
}

// relocationTable is a position in a table of relocations. It fails if that is cut short.
type relocationTable struct {
	cursor.Cursor
	file        *File
	compact     bool
	withAddends bool
	// count and offsetShift are those of a compact table.
	count, offsetShift uint64
}

func (s *sectionHeader) holdsRelocations() bool {
	return s.kind == sectionRel || s.kind == sectionRela || s.kind == sectionCompactRel || s.kind == sectionLLVMCompactRel
}

func (f *File) relocationTable(records []byte, sectionKind uint32) *relocationTable {
	t := &relocationTable{Cursor: f.at(records, 0), file: f, withAddends: sectionKind == sectionRela}
	if t.compact = sectionKind != sectionRel && sectionKind != sectionRela && len(records) > 0; t.compact {
		header := t.ULEB()
		t.count, t.withAddends, t.offsetShift = header>>3, header&4 != 0, header&3
	}
	return t
}

func (t *relocationTable) all() iter.Seq[relocation] {
	if t.compact {
		return t.eachCompact
	}
	return t.eachPlain
}

func (t *relocationTable) eachPlain(yield func(relocation) bool) {
	for f := t.file; t.Left() > 0; {
		r := relocation{offset: f.word(&t.Cursor)}
		switch {
		case f.wordSize == 4:
			info := t.U32()
			r.symbol, r.kind = info>>8, info&0xff
		case f.machine == machineMIPS: // the symbol, then bytes of which the last is the first kind
			r.symbol = t.U32()
			t.Skip(3)
			r.kind = uint32(t.U8())
		default:
			info := t.U64()
			r.symbol, r.kind = uint32(info>>32), uint32(info)
		}
		if t.withAddends {
			r.addend = f.word(&t.Cursor)
		}
		if t.Failed() || !yield(r) {
			return
		}
	}
}

// eachCompact reads CREL, where each record holds its differences from the one before. It starts with
// a LEB128 number that may pass 64 bits: flags for the fields that follow, and above them the offset.
func (t *relocationTable) eachCompact(yield func(relocation) bool) {
	const hasSymbol, hasKind, hasAddend, continues = 1, 2, 4, 0x80
	flagBits := 2
	if t.withAddends {
		flagBits = 3
	}
	var sum relocation
	for range t.count {
		first := t.U8()
		sum.offset += uint64(first &^ continues >> flagBits)
		if first&continues != 0 {
			sum.offset += t.ULEB() << (7 - flagBits)
		}
		if first&hasSymbol != 0 {
			sum.symbol += uint32(t.SLEB())
		}
		if first&hasKind != 0 {
			sum.kind += uint32(t.SLEB())
		}
		if first&hasAddend != 0 && t.withAddends {
			sum.addend += uint64(t.SLEB())
		}
		r := sum
		if r.offset <<= t.offsetShift; t.file.wordSize == 4 {
			r.offset = uint64(uint32(r.offset))
		}
		if t.file.machine == machineMIPS {
			r.kind &= 0xff
		}
		if t.Failed() || !yield(r) {
			return
		}
	}
}
