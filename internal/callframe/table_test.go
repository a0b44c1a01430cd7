package callframe

import (
	"encoding/binary"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func u32(v uint32) []byte { return binary.LittleEndian.AppendUint32(nil, v) }
func u64(v uint64) []byte { return binary.LittleEndian.AppendUint64(nil, v) }

func record32(parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return append(u32(uint32(len(body))), body...)
}

func record64(parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return slices.Concat(u32(math.MaxUint32), u64(uint64(len(body))), body)
}

var (
	factors = []byte{1, 0x78, 16}              // code 1, data -8, return column 16
	initial = []byte{0x0c, 7, 8, 0x80 | 16, 1} // CFA = rsp + 8; the return address is below it
	push    = []byte{0x41, 0x0e, 16}
)

func debugCIE(header string) []byte {
	return record32(u32(math.MaxUint32), []byte(header), factors, initial)
}

func debugFDE(cie uint32, start, size uint64) []byte {
	return record32(u32(cie), u64(start), u64(size), push)
}

func ehFrame() Section {
	// A personality routine and a language-specific area come before the address encoding.
	common := record32(u32(0), []byte("\x01zPLR\x00"), factors, []byte{7, 0x9b, 1, 2, 3, 4, 0x1b, 0x1b}, initial)
	const address = 0x5000
	field := address + len(common) + 8
	entry := record32(u32(uint32(len(common)+4)), u32(uint32(0x1000-field)), u32(0x20), []byte{4, 9, 9, 9, 9}, push)
	return Section{Data: slices.Concat(common, entry, u32(0)), Address: address, IsEH: true}
}

// Each form describes the code from 0x1000 to 0x1020.
func forms() map[string]Section {
	fdeSize := uint32(len(debugFDE(0, 0, 0)))
	return map[string]Section{
		"version 1":      {Data: slices.Concat(debugCIE("\x01\x00"), debugFDE(0, 0x1000, 0x20))},
		"version 3":      {Data: slices.Concat(debugCIE("\x03\x00"), debugFDE(0, 0x1000, 0x20))},
		"version 4":      {Data: slices.Concat(debugCIE("\x04\x00\x08\x00"), debugFDE(0, 0x1000, 0x20))},
		"CIE comes last": {Data: slices.Concat(debugFDE(fdeSize, 0x1000, 0x20), debugCIE("\x01\x00"))},
		"prelinked":      {Data: slices.Concat(debugCIE("\x01\x00"), debugFDE(0, 0x400, 0x20)), Bias: 0xc00},
		"64-bit": {Data: slices.Concat(record64(u64(math.MaxUint64), []byte("\x03\x00"), factors, initial),
			record64(u64(0), u64(0x1000), u64(0x20), push))},
		".eh_frame": ehFrame(),
	}
}

func belowOneMegabyte(start, size uint64) bool { return start < 1<<20 && size <= 1<<20-start }

func starts(table Table) (addresses []uint64) {
	for i := range table.Count {
		addresses = append(addresses, table.CodeBase+uint64(binary.LittleEndian.Uint32(table.Data[i*EntrySize:])))
	}
	return addresses
}

func TestEveryFormCompilesToTheSameTable(t *testing.T) {
	common := record32(u32(0), []byte("\x03z\x00"), factors, []byte{0}, initial)
	want := slices.Concat(u32(0), u32(uint32(EntrySize+len(common))), common,
		record32(u32(uint32(len(common)+4)), u64(0x1000), u64(0x20), []byte{0}, push))
	for name, section := range forms() {
		assert.Equal(t, Table{Data: want, Count: 1, CodeBase: 0x1000}, Compile([]Section{section}, belowOneMegabyte), name)
	}
}

func TestSectionsAreMergedAndSortedWithoutDeadOrDamagedRecords(t *testing.T) {
	common, unknown := debugCIE("\x01\x00"), debugCIE("\x01eh\x00")
	debug := slices.Concat(common, unknown,
		debugFDE(0, 0x3000, 8),
		debugFDE(0, 0, 0x4000),                   // discarded by the linker
		debugFDE(0, math.MaxUint64, 8),           // the same, with another tombstone
		debugFDE(0, 0x3000, 0),                   // empty
		debugFDE(3, 0x4000, 8),                   // no CIE there
		debugFDE(uint32(len(common)), 0x5000, 8), // a CIE that cannot be read
		record32(u32(0), u64(0x6000)),            // no size
		debugFDE(0, 0x800, 8),
		debugFDE(0, 0x7000, 8)[:20]) // cut short
	table := Compile([]Section{{Data: debug}, ehFrame()}, belowOneMegabyte)
	assert.Equal(t, []uint64{0x800, 0x1000, 0x3000}, starts(table))
}

func TestSignalFramesStayMarked(t *testing.T) {
	section := Section{Data: slices.Concat(debugCIE("\x01S\x00"), debugFDE(0, 0x1000, 0x20))}
	assert.Contains(t, string(Compile([]Section{section}, belowOneMegabyte).Data), "\x03zS\x00")
}

func FuzzCompile(f *testing.F) {
	for _, section := range forms() {
		f.Add(section.Data, section.IsEH)
	}
	f.Fuzz(func(t *testing.T, data []byte, isEH bool) {
		anywhere := func(_, _ uint64) bool { return true }
		table := Compile([]Section{{Data: data, Address: 0x5000, IsEH: isEH}}, anywhere)
		require.LessOrEqual(t, len(table.Data), 3*len(data))
		require.True(t, slices.IsSorted(starts(table)))
		// The records are themselves an .eh_frame that describes the same code.
		again := Compile([]Section{{Data: table.Data[table.Count*EntrySize:], IsEH: true}}, anywhere)
		require.Equal(t, starts(table), starts(again))
	})
}
