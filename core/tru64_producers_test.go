package core_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"libstuwx/core"
	"libstuwx/core/status"
)

func nearestSymbol(t *testing.T, o *core.Object, address uint64) string {
	symbol, offset, err := o.SymbolAt(address, core.TextSegment|core.DataSegment)
	assert.NoError(t, err)
	return fmt.Sprintf("%s+%d", must(o.SymbolName(symbol))(t), offset)
}

func TestStabsLines(t *testing.T) {
	const text = 0x120000800
	o := openTru64(t, tru64Fixtures+"stabs")
	assertTru64Places(t, o, text, map[uint64][3]any{
		0x00: {"first", "/src/gcc.c", 41}, 0x0c: {"first", "/src/gcc.c", 42},
		0x10: {"first", "/src/gcc.h", 700}, 0x1c: {"first", "/src/gcc.c", 43},
		0x20: {"late", "/usr/include/inline.h", 7}, 0x3c: {"late", "/usr/include/inline.h", 9},
		0x40: {"bare", "/src/gcc.c", status.NoLines},
	})
	for offset, want := range map[uint64][2]int{0: {40, 43}, 0x20: {7, 9}, 0x40: {-1, -1}} {
		proc := must(o.ProcAt(text + offset))(t)
		assert.Equal(t, core.ProcLines{First: want[0], Last: want[1], OuterLast: want[1]}, must(o.ProcLines(proc))(t))
		assert.Equal(t, must(o.FileAt(text+offset))(t), must(o.ProcFile(proc))(t))
	}
	assert.Equal(t, "first+12", nearestSymbol(t, o, text+12), "a line is no symbol")
	assert.Equal(t, 3, must(o.Files())(t).Len())
	assert.Equal(t, status.FileStripped, codeOf(o.FileSymbol(must(o.FileAt(text+0x10))(t))))

	assertTru64Places(t, openTru64(t, tru64Fixtures+"stabs.o"), 0, map[uint64][3]any{
		0: {"first", "/src/stabs.c", 10}, 4: {"first", "/src/stabs.h", 3},
	})
}

func TestStrippedECOFFIsNamedFromItsExports(t *testing.T) {
	o := openTru64(t, tru64Fixtures+"exports-only")
	assertTru64Places(t, o, 0x120000800, map[uint64][3]any{
		0x00: {"main", status.NoLines, status.NoLines}, 0x3c: {"main", status.NoLines, status.NoLines},
		0x40: {status.AddrProc, status.AddrProc, status.AddrProc}, 0x84: {"solve_", status.NoLines, status.NoLines},
	})
	assert.True(t, must(o.Stripped())(t))
	assert.Equal(t, 2, must(o.Procs())(t).Len())
	for address, want := range map[uint64]string{0x120000844: "main+68", 0x140000002: "counter+2", 0x140000105: "buffer+5"} {
		assert.Equal(t, want, nearestSymbol(t, o, address))
	}
}

func TestMIPSDebugIsRefusedByName(t *testing.T) {
	o := openTru64(t, tru64Fixtures+"mips.o")
	_, err := o.LineAt(0)
	assert.ErrorContains(t, err, "MIPS .mdebug")
	assert.Equal(t, "first", must(o.ProcName(must(o.ProcAt(0))(t)))(t))
}
