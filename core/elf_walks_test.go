package core_test

import (
	"debug/elf"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core"
	"libstuwx/core/status"
)

const walkedShapes = `gcc clang mixed lto-gcc lto-clang dwz dwz-dwarf4 gcc-dwo4 clang-dwp5 stripped minidebug.so module.ko
	folded-gold.so stubs-ibt.so labels-gas.so located-mixed.so gcc-no-units fortran.so thumb descriptors`

func TestWalksReachWhatLookupsGive(t *testing.T) {
	eachBuilt(t, walkedShapes, func(t *testing.T, f elfFixture) {
		procs := must(f.Procs())(t)
		files, _ := f.Files()
		for _, s := range f.oracle.Sections {
			for offset := uint64(0); s.Flags&elf.SHF_EXECINSTR != 0 && offset < s.Size; offset++ {
				address := f.sectionStart(s) + offset
				if proc, err := f.ProcAt(address); err == nil {
					require.Contains(t, slices.Collect(procs.All()), proc, "at %#x", address)
				}
				if file, err := f.FileAt(address); err == nil {
					require.Contains(t, slices.Collect(files.All()), file, "at %#x", address)
				}
			}
		}
		for proc := range procs.All() {
			if file, err := f.ProcFile(proc); err == nil {
				assert.Contains(t, slices.Collect(must(f.FileProcs(file))(t).All()), proc)
			}
		}
	})
}

func (f elfFixture) fileNames() (names []string) {
	for file := range must(f.Files())(f.t).All() {
		names = append(names, filepath.Clean(must(f.FileInfo(file))(f.t).Name))
	}
	return names
}

func TestEachSourceAndFunctionIsListedOnce(t *testing.T) {
	eachBuilt(t, "gcc gcc-dwarf4 clang dwz dwz-dwarf4 gcc-dwo4 clang-dwp5 stripped module.ko module-lld.ko", func(t *testing.T, f elfFixture) {
		assert.ElementsMatch(t, []string{"/src/main.cc", "/src/other.cc", "/src/app.h"}, f.fileNames())
		var names []string
		var entries []uint64
		for proc := range must(f.ProcsByAddress())(t).All() {
			names, entries = append(names, must(f.ProcName(proc))(t)), append(entries, must(f.ProcAddress(proc))(t))
		}
		assert.IsIncreasing(t, entries)
		assert.ElementsMatch(t, []string{
			"_Z5outeri", "_ZL5locali", "start", "_ZN3app6sharedIiEET_S1_", "_ZN3BoxC2Ei", "_ZN3app8complainEv", "_ZN3app6acrossEi",
		}, names)
	})
}

func TestSourceWithoutCodeIsListed(t *testing.T) {
	assert.Contains(t, openBuilt(t, "data-unit").fileNames(), "/src/table.c")
}

func TestProcedureLinesLeaveOutInlinedCode(t *testing.T) {
	eachBuilt(t, "gcc lto-gcc dwz gcc-dwo5 amd64.o", func(t *testing.T, f elfFixture) {
		proc := must(f.ProcAt(f.mark(1)))(t)
		last := sourceLine(t, "main.cc", "MARK(5)") + 2
		assert.Equal(t, core.ProcLines{First: sourceLine(t, "main.cc", "int outer("), Last: last, OuterLast: last}, must(f.ProcLines(proc))(t))
		assert.Equal(t, "/src/main.cc", must(f.FileInfo(must(f.ProcFile(proc))(t)))(t).Name)
	})
}

func TestSortedWalkPlacesEveryRange(t *testing.T) {
	eachBuilt(t, walkedShapes+" firmware-dwarf5 amd64.o", func(t *testing.T, f elfFixture) {
		o := must(core.Open(f.Name(), core.Options{ListParts: true}))(t)
		defer func() { _ = o.Close() }()
		sorted := slices.Collect(must(o.ProcsByAddress())(t).All())
		assert.ElementsMatch(t, slices.Collect(must(o.Procs())(t).All()), sorted)
		for _, s := range f.oracle.Sections {
			for offset := uint64(0); s.Flags&elf.SHF_EXECINSTR != 0 && offset < s.Size; offset++ {
				address := f.sectionStart(s) + offset
				proc, err := o.ProcAt(address)
				if err != nil {
					continue
				}
				// Folded functions share an entry, and any of them will do.
				var names []string
				var nearest uint64
				for _, listed := range sorted {
					if entry := must(o.ProcAddress(listed))(t); entry <= address {
						if entry > nearest {
							names, nearest = nil, entry
						}
						names = append(names, must(o.ProcName(listed))(t))
					}
				}
				require.Contains(t, names, must(o.ProcName(proc))(t), "at %#x", address)
			}
		}
	})
}

func TestColdPartIsAnAlternateEntry(t *testing.T) {
	f := openBuilt(t, "gcc")
	o := must(core.Open(f.Name(), core.Options{ListParts: true}))(t)
	defer func() { _ = o.Close() }()
	procs := slices.Collect(must(o.Procs())(t).All())
	require.Len(t, procs, must(f.Procs())(t).Len()+1)
	function := must(o.ProcAt(f.at("_Z5outeri.cold")))(t)
	part := procs[slices.Index(procs, function)+1]
	assert.Equal(t, f.at("_Z5outeri"), must(o.ProcAddress(function))(t))
	assert.Equal(t, f.at("_Z5outeri.cold"), must(o.ProcAddress(part))(t))
	assert.Equal(t, "_Z5outeri", must(o.ProcName(part))(t))
	assert.Equal(t, "_Z5outeri.cold", must(o.SymbolName(must(o.ProcSymbol(part))(t)))(t))
	assert.Equal(t, must(o.ProcFile(function))(t), must(o.ProcFile(part))(t))
	want := core.ProcLines{First: sourceLine(t, "main.cc", "int outer(") + 1, Last: -1, OuterLast: must(o.ProcLines(function))(t).Last, Alternate: true}
	assert.Equal(t, want, must(o.ProcLines(part))(t))
	assert.Equal(t, status.ProcRange, codeOf(o.ProcName(part+1)))
}
