package ia64

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// stepTwice steps from an address with a cold cache and then a warm one, which must agree.
func stepTwice(t *testing.T, m *module, ip uint64) {
	cold := m.unwinder()
	cold.Cache = make(Cache, MinCacheWords)
	warm := *cold
	warm.Context = new(Context)
	cold.Init(ip, testSP, testBSP, testCFM)
	warm.Init(ip, testSP, testBSP, testCFM)
	require.Equal(t, cold.Step(), warm.Step())
	require.Equal(t, cold.held, warm.held)
}

func FuzzDescriptors(f *testing.F) {
	m, _ := openModule(f, fixtures[0])
	for _, entry := range m.entries() {
		block := m.text[entry.Info-m.base:]
		f.Add(block[8:][:8*int(block[0])], uint16((entry.End-entry.Start)/16*3-1), uint64(1<<7))
	}
	f.Fuzz(func(t *testing.T, descriptors []byte, slot uint16, predicates uint64) {
		m := moduleOf(descriptors...)
		m.predicates = predicates
		stepTwice(t, m, slotAddress(builtFunction, int(slot)))
	})
}

func FuzzTables(f *testing.F) {
	for _, path := range fixtures {
		m, _ := openModule(f, path)
		for _, entry := range m.entries() {
			f.Add(m.text, m.tableStart-m.base, m.tableEnd-m.base, entry.End-m.base-16, m.bigEndian, false)
		}
	}
	f.Fuzz(func(t *testing.T, text []byte, start, end, ip uint64, bigEndian, narrow bool) {
		stepTwice(t, &module{
			text: text, base: builtBase, tableStart: builtBase + start, tableEnd: builtBase + end,
			bigEndian: bigEndian, narrow: narrow,
		}, builtBase+ip)
	})
}
