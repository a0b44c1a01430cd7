package ecoff

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core/internal/model"
	"libstuwx/core/status"
)

// named returns the symbols of that name: a procedure has an opener, an end and an external.
func named(t *testing.T, tables *Tables, name string) (found []int) {
	locals, externals := tables.Counts()
	for i := range locals + externals {
		if text, _ := tables.Name(i); text == name {
			found = append(found, i)
		}
	}
	require.NotEmpty(t, found, name)
	return found
}

func TestSizes(t *testing.T) {
	tables := open(t, read(t, "program")).tables
	for name, want := range map[string]uint64{
		"counter": 4, "origin": 24, "grid": 24, "corner": 24, "shade": 4, "handler": 8, "short_pointer": 4, "digit": 4,
		"indirect": 4, "deep": 16, "wide": 40, "flexible": 0, "buffer": 200, "greeting": 6, "shared_block": 96,
		"point": 24, "point_t": 24, "flags": 2, "argv": 8, "where": 24, "main": 0x38, "resolve_": 0x30, "__start": 0x10,
	} {
		for _, symbol := range named(t, tables, name) {
			if tables.Symbol(symbol).Type != model.StEnd {
				size, err := tables.Size(symbol)
				assert.NoError(t, err, name)
				assert.Equal(t, want, size, name)
			}
		}
	}
	for _, name := range []string{"untyped", "circular", "printf", "main.c", ".text", "_fdata", "unused__5ShapeXv"} {
		_, err := tables.Size(named(t, tables, name)[0])
		assert.Equal(t, status.SymType, err, name)
	}
}

func TestScopes(t *testing.T) {
	tables := open(t, read(t, "program")).tables
	at := func(name string, nth int) int { return named(t, tables, name)[nth] }
	result := func(symbol int, err error) any {
		if err != nil {
			return err
		}
		return symbol
	}
	block, blockEnd := at("total", 0)-1, at("where", 0)+1
	for _, c := range []struct {
		symbol              int
		outer, end, procEnd any
	}{
		{at("main.c", 0), status.SymOuter, at("main.c", 1), status.SymOuter},
		{at("greeting", 0), at("main.c", 0), at("main.c", 1), status.SymOuter},
		{at("main", 0), at("main.c", 0), at("main", 1), at("main", 1)},
		{at("main", 1), at("main", 0), at("main", 1), at("main", 1)},
		{at("main", 2), status.InvalidSym, status.InvalidSym, at("main", 1)},
		{block, at("main", 0), blockEnd, at("main", 1)},
		{at("total", 0), block, blockEnd, at("main", 1)},
		{at("y", 0), at("point", 0), at("point", 1), status.SymOuter},
		{at("resolve_", 0), at("solve_", 0), at("solve_", 1), at("solve_", 1)},
		{at("inner_", 0), at("outer_", 0), at("inner_", 1), at("inner_", 1)},
		{at("__start", 0), status.InvalidSym, status.InvalidSym, status.SymOuter},
	} {
		assert.Equal(t, c.outer, result(tables.OuterScope(c.symbol)), c.symbol)
		assert.Equal(t, c.end, result(tables.EndSymbol(c.symbol)), c.symbol)
		assert.Equal(t, c.procEnd, result(tables.ProcEndSymbol(c.symbol)), c.symbol)
	}

	tables = open(t, read(t, "program")).tables
	tables.local(blockEnd)[12] = model.StLabel
	assert.Equal(t, status.NoEndSym, result(tables.EndSymbol(block)))
	assert.Equal(t, at("main", 1), result(tables.ProcEndSymbol(block)))
}

func TestFrames(t *testing.T) {
	const main, resolve, start = 0, 4, 12
	tables := open(t, read(t, "program")).tables
	for _, c := range []struct {
		procedure, offset int
		name              string
		distance          int
		err               error
	}{
		{main, 16, "total", 0, nil},
		{main, 23, "total", 7, nil},
		{main, 32, "where", 8, nil},
		{main, 56, "argv", 0, nil},
		{main, 100, "seventh", 4, nil},
		{resolve, 16, "work", 0, nil},
		{main, 0, "", 0, status.FrameOffset},
		{main, 104, "", 0, status.FrameOffsetRange},
		{resolve, 32, "", 0, status.FrameOffsetRange},
		{start, 0, "", 0, status.FileStripped},
	} {
		symbol, distance, err := tables.FrameSymbol(c.procedure, c.offset)
		if assert.Equal(t, c.err, err, c) && err == nil {
			assert.Equal(t, named(t, tables, c.name)[0], symbol, c)
			assert.Equal(t, c.distance, distance, c)
		}
	}
}
