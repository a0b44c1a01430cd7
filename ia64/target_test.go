package ia64

import (
	"debug/elf"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"libstuwx/ia64/internal/table"
)

const (
	testSP = 0x60000fff00010000
	// testBSP is ten registers below a NaT collection.
	testBSP = 0x60000800000101a8
	testCFM = 96<<7 | 96
)

// module is a Target with one unwind table. Every other word of it has a value made from its
// address, so a value shows where it was read.
type module struct {
	text                       []byte
	base, tableStart, tableEnd uint64
	bigEndian, narrow          bool
	predicates                 uint64
	unwindReads                int
	failAt                     uint64 // a stack address or register that cannot be read
}

func marked(space Space, address uint64) uint64 {
	return (address<<2|uint64(space))*0x9e3779b97f4a7c15>>8<<4 | 1<<62
}

func (m *module) Lookup(source *Source) error {
	source.Kind, source.Narrow = UnwindTable, m.narrow
	source.TextBase, source.TableStart, source.TableEnd = m.base, m.tableStart, m.tableEnd
	return nil
}

func (m *module) Release() {}

func (m *module) ReadUnwindData(address uint64, size int) (uint64, bool) {
	m.unwindReads++
	offset := address - m.base
	if m.narrow {
		offset = uint64(uint32(offset))
	}
	if offset > uint64(len(m.text)) || uint64(size) > uint64(len(m.text))-offset {
		return 0, false
	}
	var word [8]byte
	copy(word[:size], m.text[offset:])
	return binary.LittleEndian.Uint64(word[:]), true
}

var errUnreadable = errors.New("unreadable")

func (m *module) Read(space Space, address uint64, size int) (Value, error) {
	switch {
	case address == m.failAt && address != 0:
		return Value{}, errUnreadable
	case space == Registers && address == uint64(Preds):
		return Value{First: m.predicates}, nil
	case size == 16:
		return Value{marked(space, address), ^marked(space, address)}, nil
	}
	return Value{First: marked(space, address)}, nil
}

func (m *module) ReadLinks(rpAddress, pfsAddress uint64) (rp, pfs uint64, count int) {
	return marked(BackingStore, rpAddress), marked(BackingStore, pfsAddress), 2
}

func (m *module) unwinder() *Unwinder {
	return &Unwinder{Context: new(Context), Target: m, Cache: make(Cache, 1<<12), BigEndian: m.bigEndian}
}

func (m *module) reader() table.Reader {
	return table.Reader{Memory: m, BigEndian: m.bigEndian, Narrow: m.narrow}
}

// entries reads the table from end to end, without the code under test.
func (m *module) entries() (entries []table.Entry) {
	var order binary.ByteOrder = binary.LittleEndian
	if m.bigEndian {
		order = binary.BigEndian
	}
	rest := m.text[m.tableStart-m.base : m.tableEnd-m.base]
	next := func() (offset uint64) {
		if m.narrow {
			offset, rest = uint64(order.Uint32(rest)), rest[4:]
		} else {
			offset, rest = order.Uint64(rest), rest[8:]
		}
		return m.base + offset
	}
	for len(rest) > 0 {
		entries = append(entries, table.Entry{Start: next(), End: next(), Info: next()})
	}
	return entries
}

func openModule(t testing.TB, path string) (*module, *elf.File) {
	file, err := elf.Open(path)
	if errors.Is(err, os.ErrNotExist) && isSample(path) {
		t.Skipf("the sample %s is absent", path)
	}
	require.NoError(t, err)
	t.Cleanup(func() { _ = file.Close() })
	section := file.Section(".IA_64.unwind")
	m := &module{
		tableStart: section.Addr, tableEnd: section.Addr + section.Size,
		bigEndian: file.Data == elf.ELFDATA2MSB, narrow: file.Class == elf.ELFCLASS32,
	}
	for _, segment := range file.Progs {
		if segment.Type == elf.PT_LOAD && section.Addr-segment.Vaddr < segment.Filesz {
			m.base = segment.Vaddr
			m.text, err = io.ReadAll(segment.Open())
			require.NoError(t, err)
		}
	}
	return m, file
}

const (
	builtBase     = 0x4000000000000000
	builtFunction = builtBase + 0x1000000
)

// moduleOf builds a little-endian module of one very long function.
func moduleOf(descriptors ...byte) *module {
	words := (len(descriptors) + 7) / 8
	var text []byte
	for _, word := range []uint64{builtFunction - builtBase, 1 << 40, 24, 1<<48 | uint64(words)} {
		text = binary.LittleEndian.AppendUint64(text, word)
	}
	text = append(append(text, descriptors...), make([]byte, words*8-len(descriptors))...)
	return &module{text: text, base: builtBase, tableStart: builtBase, tableEnd: builtBase + 24}
}

func slotAddress(start uint64, slot int) uint64 { return start + uint64(slot/3*16+slot%3) }
