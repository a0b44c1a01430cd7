package core_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core"
)

// everyResult asks each question that gives a string or a slice.
func everyResult(o *core.Object) (results []any) {
	keep := func(values ...any) { results = append(results, values...) }
	keep(o.Name(), o.Path())
	keep(o.BuildID())
	keep(o.Section(".debug_line"))
	keep(o.Dynamic())
	keep(o.FileHeader())
	keep(o.Comment())
	keep(o.OptimizationTables())
	procs, _ := o.Procs()
	for proc := range procs.All() {
		address, _ := o.ProcAddress(proc)
		file, _ := o.ProcFile(proc)
		symbol, _ := o.ProcSymbol(proc)
		keep(o.ProcName(proc))
		keep(o.FileInfo(file))
		keep(o.SymbolName(symbol))
		keep(o.Memory(address))
		keep(o.FunctionAt(address))
		keep(o.SymbolTableFileAt(address))
		keep(o.Frames(address, core.ShowDemangled, nil))
		keep(o.FrameDeclarations(address))
		var trace core.Trace
		err := o.TraceAt(address, &trace)
		keep(trace, err)
		_ = o.Batch([]uint64{address, address + 4}, 0, 1, func(_, _ int, frames []core.Frame, miss error) { keep(frames, miss) })
	}
	keep(o.Companions())
	return results
}

func TestResultsOutlastTheirObject(t *testing.T) {
	check := func(o *core.Object) {
		results := everyResult(o)
		before := fmt.Sprint(results)
		require.NoError(t, o.Close())
		assert.Equal(t, before, fmt.Sprint(results))
		assert.Equal(t, results[:2], []any{o.Name(), o.Path()})
	}
	for _, path := range []string{
		elfBuilt + "gcc", elfBuilt + "gcc-zlib", elfBuilt + "gcc-dwo5", elfBuilt + "stripped", elfBuilt + "names-bfd.so",
		tru64Fixtures + "program", tru64Fixtures + "libshape.so", tru64Fixtures + "compressed",
	} {
		check(must(core.Open(path, core.Options{}))(t))
	}
	check(must(core.OpenImage("image", contentsOf(t, elfBuilt+"gcc"), core.Options{}))(t))
	archive := must(core.Open(elfBuilt+"members.a", core.Options{}))(t)
	member := must(must(archive.Members())(t).Next())(t)
	require.NoError(t, archive.Close())
	check(member)
}

func TestBatchGivesEachAddressItsOwnFrames(t *testing.T) {
	f := openBuilt(t, "gcc")
	addresses := f.textAddresses(1)
	want, _ := plainAnswers(t, f.Path(), addresses)
	kept := make([][]core.Frame, len(addresses))
	require.NoError(t, f.Batch(addresses, 0, 1, func(_, i int, frames []core.Frame, _ error) { kept[i] = frames }))
	assert.Equal(t, fmt.Sprint(want), fmt.Sprint(kept))
}

func TestBorrowedResultsAreTheSame(t *testing.T) {
	f := openBuilt(t, "gcc")
	borrowing := must(core.Open(f.Path(), core.Options{Borrow: true, SystemCalls: true}))(t)
	defer func() { _ = borrowing.Close() }()
	for _, address := range f.textAddresses(1) {
		frames, _ := borrowing.Frames(address, core.ShowDemangled, nil)
		want, _ := f.Frames(address, core.ShowDemangled, nil)
		assert.Equal(t, want, frames)
	}
}
