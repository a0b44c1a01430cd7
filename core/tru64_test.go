package core_test

import (
	"fmt"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core"
	"libstuwx/core/status"
)

// Expected values come from the README and the sources among the fixtures.
const tru64Fixtures = "../testdata/ecoff/"

func openTru64(t *testing.T, path string) *core.Object {
	o, err := core.Open(path, core.Options{Force: true})
	require.NoError(t, err)
	t.Cleanup(func() { _ = o.Close() })
	return o
}

// tru64Place spells the procedure, file and line of an address, each as a status if it is missing.
func tru64Place(o *core.Object, address uint64) string {
	shown := func(value any, err error) any {
		if err != nil {
			return int(status.Of(err))
		}
		return value
	}
	var name string
	proc, procErr := o.ProcAt(address)
	if procErr == nil {
		name, procErr = o.ProcName(proc)
	}
	file, fileErr := o.FileAt(address)
	info, _ := o.FileInfo(file)
	return fmt.Sprintln(shown(name, procErr), shown(info.Name, fileErr), shown(o.LineAt(address)))
}

func assertTru64Places(t *testing.T, o *core.Object, base uint64, want map[uint64][3]any) {
	t.Helper()
	for offset, place := range want {
		for i, part := range place {
			if code, ok := part.(status.Code); ok {
				place[i] = int(code)
			}
		}
		assert.Equal(t, fmt.Sprintln(place[:]...), tru64Place(o, base+offset), "%s at +%#x", o.Name(), offset)
	}
}

func tru64Places() map[uint64][3]any {
	return map[uint64][3]any{
		0x00c: {"main", "main.c", 312},
		0x03c: {"main", "main.c", 13},
		0x050: {"helper", "main.c", status.AddrLine},
		0x060: {"unlined", "main.c", status.NoLines},
		0x08c: {"solve_", "solve.f", 2},
		0x090: {"resolve_", "solve.f", 6},
		0x0c0: {"inner_", "solve.f", 24},
		0x118: {"expanded", "inline.h", 1},
		0x18c: {"columns", "inline.c", status.AddrLine},
		0x1e0: {"__start", "", status.NoLines},
		0x1f0: {status.NoProcSym, "", status.NoLines},
		0x200: {status.SectionsDiffer, status.SectionsDiffer, status.SectionsDiffer},
		0x900: {status.TextAddr, status.TextAddr, status.TextAddr},
	}
}

func TestECOFFPlaces(t *testing.T) {
	for name, text := range map[string]uint64{
		"program": 0x120000800, "compressed": 0x120000800, "nmagic": 0x120000800, "ancient": 0x120000800,
		"libshape.so": 0x3ff80000800, "program.o": 0x800,
	} {
		assertTru64Places(t, openTru64(t, tru64Fixtures+name), text, tru64Places())
	}
	assertTru64Places(t, openTru64(t, tru64Fixtures+"locally-stripped"), 0x120000000, map[uint64][3]any{
		0x7fc: {status.AddrProc, status.AddrProc, status.AddrProc},
		0x800: {"main", "", status.NoLines},
		0x840: {status.NoProcSym, "", status.NoLines},
		0x890: {"resolve_", "", status.NoLines},
	})
	assertTru64Places(t, openTru64(t, tru64Fixtures+"stripped"), 0x120000800, map[uint64][3]any{
		0: {status.SymbolTable, status.SymbolTable, status.SymbolTable},
	})
}

func TestTru64ArchiveMembersAnswer(t *testing.T) {
	members, err := openTru64(t, "../testdata/archive/tru64.a").Members()
	require.NoError(t, err)
	for _, want := range []status.Code{status.OK, status.File, status.OK, status.OK, status.ArchiveEnd} {
		member, err := members.Next()
		require.Equal(t, want, status.Of(err))
		if err == nil {
			assertTru64Places(t, member, 0x800, tru64Places())
			require.NoError(t, member.Close())
		}
	}
}

func TestECOFFSymbolsAtAddresses(t *testing.T) {
	o := openTru64(t, tru64Fixtures+"program")
	for address, want := range map[uint64]string{
		0x120000703: "greeting+3", 0x120000800: "main+0", 0x120000844: "helper+4", 0x1200009e0: "__start+0",
		0x140000000: "counter+0", 0x140000018: "origin+8", 0x140000105: "buffer+5",
	} {
		symbol, offset, err := o.SymbolAt(address, core.TextSegment|core.DataSegment)
		require.NoError(t, err)
		name, _ := o.SymbolName(symbol)
		assert.Equal(t, want, fmt.Sprintf("%s+%d", name, offset))
	}
}

func TestMDebug(t *testing.T) {
	linked, object := openTru64(t, tru64Fixtures+"mdebug"), openTru64(t, tru64Fixtures+"mdebug.o")
	first := map[uint64][3]any{
		0x00: {"first", "first.c", 10}, 0x0c: {"first", "first.c", 312},
		0x14: {"hidden", "first.c", 20}, 0x1c: {"hidden", "first.c", 21},
	}
	assertTru64Places(t, object, 0, first)
	assertTru64Places(t, linked, 0x120001008, first)
	assertTru64Places(t, linked, 0x120001000, map[uint64][3]any{0x2c: {"second", "second.c", 7}})

	startup, err := object.SectionRange(".text.startup")
	require.NoError(t, err)
	assert.Contains(t, tru64Place(object, startup.Start), "elsewhere first.c")
	assert.Contains(t, tru64Place(linked, 0x120001004), "elsewhere first.c")
	assert.Contains(t, tru64Place(linked, 0x120001034), "foreign")

	for _, o := range []*core.Object{linked, object} {
		data, _ := o.SectionRange(".data")
		table, offset, err := o.SymbolAt(data.Start+12, core.DataSegment)
		require.NoError(t, err)
		size, _ := o.SymbolSize(table)
		assert.Equal(t, []uint64{4, 24}, []uint64{offset, size})

		procs, _ := o.Procs()
		for proc := range procs.All() {
			lines, _ := o.ProcLines(proc)
			assert.False(t, lines.Alternate)
		}
	}
}

func TestFormatVersions(t *testing.T) {
	type versions struct {
		object, symbols uint16
		code            status.Code
	}
	got := func(object, symbols uint16, err error) versions { return versions{object, symbols, status.Of(err)} }
	current := versions{0x030d, 0x030e, status.OK}
	for name, want := range map[string][2]versions{
		"program":            {current, current},
		"compressed":         {current, {code: status.CompressedOp}},
		"stripped":           {{object: 0x030d}, {object: 0x030d}},
		"future-symbols":     {{0x030d, 0x0401, status.OK}, {0x030d, 0x0401, status.OK}},
		"mdebug.o":           {{symbols: 0x030b}, {}},
		"../archive/tru64.a": {{code: status.ArchiveOp}, {code: status.ArchiveOp}},
		"README.md":          {{code: status.File}, {code: status.File}},
	} {
		image, err := os.ReadFile(tru64Fixtures + name)
		require.NoError(t, err)
		assert.Equal(t, want, [2]versions{got(core.FormatVersions(tru64Fixtures + name)), got(core.ImageFormatVersions(image))}, name)
	}
}

func TestCommentAndFileHeader(t *testing.T) {
	for name, want := range map[string]status.Code{
		"program": status.OK, "compressed": status.OK, "future-object": status.OK,
		"nmagic": status.NoCommentSection, "mdebug": status.NoCommentSection,
	} {
		image, _ := os.ReadFile(tru64Fixtures + name)
		fromImage, imageErr := core.ImageComment(image)
		comment, err := openTru64(t, tru64Fixtures+name).Comment()
		assert.Equal(t, []status.Code{want, want}, []status.Code{status.Of(err), status.Of(imageErr)}, name)
		assert.Equal(t, comment, fromImage, name)
		if err == nil {
			assert.Contains(t, string(comment), "main.c 1.1\x00solve.f 2.7\x00")
		}
	}
	plain, _ := os.ReadFile(tru64Fixtures + "program")
	header, err := openTru64(t, tru64Fixtures+"compressed").FileHeader()
	require.NoError(t, err)
	assert.Equal(t, plain[:24], header)
	_, err = openTru64(t, tru64Fixtures+"mdebug").FileHeader()
	assert.Equal(t, status.ObjectType, err)
}

func TestOptimizationTables(t *testing.T) {
	o := openTru64(t, tru64Fixtures+"program")
	files, procs, symbols, err := o.OptimizationTables()
	require.NoError(t, err)
	assert.Equal(t, []int{7 * 96, 14 * 64}, []int{len(files), len(procs)})
	assert.Contains(t, string(symbols), "counts")
	inner, _ := o.ProcAt(0x1200008c0)
	index, err := o.ProcIndex(inner)
	require.NoError(t, err)
	assert.Equal(t, 6, index)

	o = openTru64(t, tru64Fixtures+"mdebug")
	foreign, _ := o.ProcAt(0x120001030)
	_, err = o.ProcIndex(foreign)
	assert.Equal(t, status.PPODERange, err)
	_, _, _, err = openTru64(t, tru64Fixtures+"stripped").OptimizationTables()
	assert.Equal(t, status.SymbolTable, status.Of(err))
}
