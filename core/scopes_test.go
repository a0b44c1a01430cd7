package core_test

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core"
	"libstuwx/core/status"
)

// scopeProbe asks about an object's symbols by name, and spells answers as names or statuses.
type scopeProbe struct {
	*core.Object
	t *testing.T
}

func (p scopeProbe) first(name string) core.Symbol {
	locals, externals, err := p.SymbolCounts()
	require.NoError(p.t, err)
	for symbol := range core.Symbol(locals + externals) {
		if text, _ := p.SymbolName(symbol); text == name {
			return symbol
		}
	}
	require.FailNow(p.t, "no symbol "+name)
	return 0
}

func (p scopeProbe) name(symbol core.Symbol, err error) any {
	if err != nil {
		return status.Of(err)
	}
	name, _ := p.SymbolName(symbol)
	return name
}

func (p scopeProbe) fileOf(symbol string) any {
	file, err := p.SymbolFile(p.first(symbol))
	if err != nil {
		return status.Of(err)
	}
	files, _ := p.Files()
	_, walked := files.Position(file)
	assert.True(p.t, walked, symbol)
	info, _ := p.FileInfo(file)
	return strings.TrimPrefix(info.Name, "/src/")
}

func TestECOFFScopes(t *testing.T) {
	p := scopeProbe{openTru64(t, tru64Fixtures+"program"), t}
	for symbol, want := range map[string]any{
		"work": "solve.f", "point_t": "include/types.h", "count__5Shape": "shape.cxx", "printf": status.SymFileIndex,
	} {
		assert.Equal(t, want, p.fileOf(symbol), symbol)
	}
	var records []any
	files, _ := p.Files()
	for file := range files.All() {
		records = append(records, p.name(p.FileSymbol(file)))
	}
	assert.Equal(t, []any{"main.c", "include/types.h", "solve.f", "inline.c", "inline.h", "shape.cxx", status.FileStripped}, records)

	assert.Equal(t, "solve_", p.name(p.OuterScope(p.first("work"))))
	assert.Equal(t, "point", p.name(p.EndSymbol(p.first("x"))))
	assert.Equal(t, "main", p.name(p.ProcEndSymbol(p.first("total"))))
	assert.Equal(t, status.SymRange, p.name(p.OuterScope(1<<20)))
	assert.Equal(t, status.FileRange, p.name(p.FileSymbol(7)))

	main, _ := p.ProcAt(0x120000800)
	symbol, distance, err := p.FrameSymbol(main, 28)
	assert.Equal(t, []any{"where", 4}, []any{p.name(symbol, err), distance})
	_, _, err = p.FrameSymbol(main, -1)
	assert.Equal(t, status.InvalidFrameOffset, err)
}

func buildScopeProbe(t *testing.T, debug string) scopeProbe {
	sources, err := filepath.Abs("../testdata/scopes")
	require.NoError(t, err)
	sources, err = filepath.EvalSymlinks(sources)
	require.NoError(t, err)
	program := filepath.Join(t.TempDir(), "program")
	build := exec.Command("gcc", debug, "-ffile-prefix-map="+sources+"=/src", "-o", program, "a/same.c", "b/same.c", "data.c")
	build.Dir = sources
	output, err := build.CombinedOutput()
	require.NoError(t, err, string(output))
	return scopeProbe{openTru64(t, program), t}
}

func TestELFScopes(t *testing.T) {
	p := buildScopeProbe(t, "-g")
	for symbol, want := range map[string]any{
		"main": "a/same.c", "helper_b": "b/same.c", "in_a": "a/same.c", "in_b": "b/same.c", "only_data": "data.c",
		"exported": status.SymFileIndex,
	} {
		assert.Equal(t, want, p.fileOf(symbol), symbol)
	}
	for _, name := range []string{"in_a", "in_b", "only_data"} {
		mark, err := p.OuterScope(p.first(name))
		require.NoError(t, err)
		file, _ := p.SymbolFile(p.first(name))
		record, err := p.FileSymbol(file)
		require.NoError(t, err)
		assert.Equal(t, mark, record, name)
		assert.Equal(t, status.SymOuter, p.name(p.OuterScope(mark)))
	}
	assert.Equal(t, status.InvalidSym, p.name(p.OuterScope(p.first("main"))))
	assert.Equal(t, status.NoEndSym, p.name(p.EndSymbol(p.first("helper_a"))))
	assert.Equal(t, status.NoEndSym, p.name(p.ProcEndSymbol(p.first("main"))))
	assert.Equal(t, status.SymOuter, p.name(p.ProcEndSymbol(p.first("in_a"))))
	procs, _ := p.Procs()
	_, _, err := p.FrameSymbol(procs.At(0), 0)
	assert.Equal(t, status.FileStripped, err)

	p = buildScopeProbe(t, "-g0")
	assert.Equal(t, "data.c", p.fileOf("only_data"))
	assert.Equal(t, "same.c", p.fileOf("helper_b"))
	assert.Equal(t, status.SymFileIndex, p.fileOf("main"))
}
