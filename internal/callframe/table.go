// Package callframe compiles the call frame information that a running module cannot offer by
// itself, .debug_frame and an .eh_frame without a search table, into the one form that the native
// stepper reads: .eh_frame records behind a sorted index. It takes 64-bit little-endian modules.
package callframe

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
)

// Section is a .debug_frame or an .eh_frame.
type Section struct {
	Data    []byte
	Address uint64 // at link time
	Bias    uint64 // added to the addresses in Data, if the module was prelinked after they were written
	IsEH    bool
}

// Table is position-independent, so one serves its module wherever that is loaded.
type Table struct {
	// Data begins with Count entries, sorted by their first member: the offset of the code from
	// CodeBase, and that of its FDE in Data, each an int32. The records follow. Their addresses
	// are absolute link-time ones of 8 bytes.
	Data     []byte
	Count    int
	CodeBase uint64
	// IsCut tells that records were left out to stay within MaxRecordBytes.
	IsCut bool
}

// EntrySize is the size of an entry of a Table.
const EntrySize = 8

// MaxRecordBytes keeps every offset within an int32.
const MaxRecordBytes = 1 << 30

type entry struct {
	start  uint64
	record int
}

type builder struct {
	isCode  func(start, size uint64) bool
	entries []entry
	records []byte
	isCut   bool
}

// Compile makes one table of the sections. It leaves out damaged records, and those of code that
// the linker discarded: their addresses are 0, or fail isCode.
func Compile(sections []Section, isCode func(start, size uint64) bool) Table {
	b := builder{isCode: isCode}
	for _, section := range sections {
		b.addSection(section)
	}
	return b.table()
}

func (b *builder) addSection(section Section) {
	type placedCIE struct {
		cie
		record int
	}
	// In .debug_frame a CIE may come after its FDEs.
	cies := map[uint64]*placedCIE{}
	for r := range section.records() {
		if !r.isCIE {
			continue
		}
		if common, ok := readCIE(r.body); ok {
			cies[r.offset] = &placedCIE{common, b.addCIE(&common)}
		}
	}
	for r := range section.records() {
		common := cies[r.cie]
		if r.isCIE || common == nil {
			continue
		}
		f, ok := section.readFDE(r.body, &common.cie)
		if !ok || f.start == 0 || f.size == 0 {
			continue
		}
		if f.start += section.Bias; !b.isCode(f.start, f.size) {
			continue
		}
		if len(b.records)+len(f.instructions) < MaxRecordBytes {
			b.addFDE(f, common.record)
		} else {
			b.isCut = true
		}
	}
}

// begin starts a record, and end fills in its length.
func (b *builder) begin(link int) (record int) {
	record = len(b.records)
	b.records = binary.LittleEndian.AppendUint64(b.records, uint64(link)<<32)
	return record
}

func (b *builder) end(record int, instructions []byte) {
	b.records = append(b.records, instructions...)
	binary.LittleEndian.PutUint32(b.records[record:], uint32(len(b.records)-record-4))
}

func (b *builder) addCIE(c *cie) (record int) {
	const version = 3
	record = b.begin(0)
	b.records = append(b.records, version, 'z')
	if c.isSignalFrame {
		b.records = append(b.records, 'S')
	}
	b.records = append(append(append(b.records, 0), c.codeFactor...), c.dataFactor...)
	b.records = append(binary.AppendUvarint(b.records, c.returnColumn), 0) // no augmentation data
	b.end(record, c.instructions)
	return record
}

func (b *builder) addFDE(f fde, cieRecord int) {
	record := b.begin(len(b.records) + 4 - cieRecord)
	b.records = binary.LittleEndian.AppendUint64(b.records, f.start)
	b.records = append(binary.LittleEndian.AppendUint64(b.records, f.size), 0) // no augmentation data
	b.end(record, f.instructions)
	b.entries = append(b.entries, entry{f.start, record})
}

func (b *builder) table() Table {
	if len(b.entries) == 0 {
		return Table{}
	}
	slices.SortStableFunc(b.entries, func(x, y entry) int { return cmp.Compare(x.start, y.start) })
	base := b.entries[0].start
	entries := slices.DeleteFunc(b.entries, func(e entry) bool { return e.start-base > math.MaxInt32 })
	indexSize := len(entries) * EntrySize
	data := make([]byte, 0, indexSize+len(b.records))
	for _, e := range entries {
		data = binary.LittleEndian.AppendUint32(data, uint32(e.start-base))
		data = binary.LittleEndian.AppendUint32(data, uint32(indexSize+e.record))
	}
	return Table{Data: append(data, b.records...), Count: len(entries), CodeBase: base, IsCut: b.isCut}
}
