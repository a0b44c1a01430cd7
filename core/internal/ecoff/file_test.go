package ecoff

import (
	"encoding/binary"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// Expected values come from testdata/ecoff/README.md.
const text = 0x120000800

func read(t testing.TB, name string) []byte {
	data, err := os.ReadFile("../../../testdata/ecoff/" + name)
	require.NoError(t, err)
	return data
}

func newArena(t *testing.T) *arena.Arena {
	a := new(arena.Arena)
	t.Cleanup(a.Release)
	return a
}

func open(t *testing.T, data []byte) *File {
	f, err := Open(data, newArena(t), true)
	require.NoError(t, err)
	return f
}

func TestLayouts(t *testing.T) {
	for name, want := range map[string]model.Layout{
		"program":     {Kind: model.KindZMAGIC, Linkage: model.LinkageCallShared, Text: sized(0x120000000, 0xc00), Data: sized(0x140000000, 0x100)},
		"libshape.so": {Kind: model.KindZMAGIC, Linkage: model.LinkageShared, Text: sized(0x3ff80000000, 0xc00), Data: sized(0x3ffc0000000, 0x100)},
		"nmagic":      {Kind: model.KindNMAGIC, Text: sized(0x120000700, 0x500), Data: sized(0x140000000, 0x100)},
		"program.o":   {Kind: model.KindOMAGIC, Text: sized(0x700, 0x500), Data: sized(0xc00, 0x100)},
	} {
		got := *open(t, read(t, name)).Layout()
		require.Len(t, got.Extents, 2, name)
		assert.Equal(t, want.Text, sized(got.Extents[0].Address, uint64(len(got.Extents[0].Bytes))), name)
		assert.EqualValues(t, 42, got.Extents[1].Bytes[0], name)
		want.BSS, got.Sections, got.Extents = sized(want.Data.End, 0x100), nil, nil
		assert.Equal(t, want, got, name)
	}
}

func TestVersionTests(t *testing.T) {
	for name, want := range map[string]status.Code{
		"program": status.OK, "gnu-ld": status.OK, "stripped": status.OK,
		"future-object": status.MajObjVer, "future-symbols": status.MajSymVer, "ancient": status.MajObjVer,
	} {
		_, err := Open(read(t, name), newArena(t), false)
		assert.Equal(t, want, status.Of(err), name)
		open(t, read(t, name))
	}
	data := read(t, "program")
	data[u64(data, 8)]++
	_, err := Open(data, newArena(t), true)
	assert.Equal(t, status.SymMagic, err)
}

func TestEveryTruncationIsRefused(t *testing.T) {
	for name, want := range map[string]status.Code{
		"program": status.ObjectInvalid, "stripped": status.ObjectInvalid, "compressed": status.Decompress,
	} {
		data := read(t, name)
		for size := 2; size < len(data); size++ {
			var a arena.Arena
			_, err := Open(data[:size], &a, false)
			a.Release()
			require.Equal(t, want, status.Of(err), "%s cut at %d", name, size)
		}
	}
}

func TestExpansion(t *testing.T) {
	out := make([]byte, 12)
	require.True(t, expandStream(out, []byte("\x3fabcabc\x00")))
	assert.Equal(t, "abcabcabcabc", string(out))

	data := read(t, "compressed")
	assert.Equal(t, read(t, "program"), open(t, data).data)
	binary.LittleEndian.PutUint64(data[fileHeaderSize:], 1<<40)
	_, err := Open(data, newArena(t), false)
	assert.Equal(t, status.Decompress, status.Of(err))
}

func TestDynamic(t *testing.T) {
	data := read(t, "libshape.so")
	d, err := open(t, data).Dynamic()
	require.NoError(t, err)
	assert.Equal(t, "libshape.so", d.Soname)
	assert.Equal(t, "/opt/lib:/usr/shlib", d.RunPath)
	assert.Equal(t, []string{"libm.so", "libc.so"}, d.Needed)
	require.Len(t, d.Entries, 8)
	assert.Equal(t, model.DynamicEntry{Tag: tagLibraryCount, Value: 3}, d.Entries[4])
	assert.Equal(t, model.DynamicEntry{Tag: tagStrings, IsAddress: true, Value: 0x3ff80000580}, d.Entries[6])

	data[0x503] = 0x7f // the first library's name
	d, err = open(t, data).Dynamic()
	require.NoError(t, err)
	assert.Equal(t, status.LibNames, status.Of(d.NeededErr))
	assert.Equal(t, "libshape.so", d.Soname)

	_, err = open(t, read(t, "nmagic")).Dynamic()
	assert.Equal(t, status.NonShared, err)
}
