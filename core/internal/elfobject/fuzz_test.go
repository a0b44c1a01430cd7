package elfobject

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/debugfile"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/model/modeltest"
	"libstuwx/internal/mapping"
)

const seeds = `gaps.so gcc-zlib gcc-zstd gcc-zlib-gnu minidebug.so stripped no-sections.so no-sections-sysv.so names-bfd.so
	stubs-ibt.so stubs-aarch64.so stubs-i386.so descriptors thumb riscv32.o mips64el.o hp32.o alpha.o folded-gold.so
	crel-x86_64.o crel-i386.o bpfeb.o stubs-mold.so stubs-mold-i386.so stubs-retpoline.so stray-writable amd64-dwarf4-compressed.o`

func FuzzELF(f *testing.F) {
	for name := range strings.FieldsSeq(seeds) {
		data, err := os.ReadFile("../../../testdata/elf/built/" + name)
		require.NoError(f, err)
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		finder := &debugfile.Finder{Arena: new(arena.Arena), Files: new(mapping.Set)}
		defer finder.Arena.Release()
		defer finder.Files.Close()
		o, err := Open(data, "", finder)
		if err != nil {
			return
		}
		o.BuildID()
		o.Stripped()
		o.FindCompanions()
		_, _ = o.Dynamic()
		frames, _, _ := o.Section(".debug_frame")
		frames.All()
		if table, err := o.Symbols(); err == nil {
			readSymbols(table)
		}
		modeltest.ReadUnits(t, o.UnitGroups())
		_ = o.ExpandAll()
	})
}

func readSymbols(table model.SymbolTable) {
	locals, externals := table.Counts()
	count := locals + externals
	if linked, ok := table.(model.LinkedSymbols); ok {
		count += linked.Stubs()
		for index := range count {
			linked.Version(index)
		}
	}
	for index := range count {
		table.Symbol(index)
		_, _ = table.Name(index)
		_, _ = table.Size(index)
	}
}
