package core_test

import (
	"debug/elf"
	"encoding/binary"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core/status"
)

func TestCompactRelocations(t *testing.T) {
	eachBuilt(t, "crel-x86_64.o crel-i386.o crel-riscv64.o crel-aarch64_be.o", checkMarks)
}

func TestBPFRelocations(t *testing.T) {
	eachBuilt(t, "bpfel.o bpfeb.o", func(t *testing.T, f elfFixture) {
		for _, name := range []string{"exported", "last"} {
			assert.Equal(t, f.place("gaps.c", name+"(void)"), f.placeAt(f.at(name)))
			assert.Equal(t, name, must(f.Frames(f.at(name), 0, nil))(t)[0].RawName)
		}
	})
}

func TestRelocationsOfThreadVariablesArePassedOver(t *testing.T) {
	paths := must(filepath.Glob(elfBuilt + "threads-*.o"))(t)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		f := openELF(t, path)
		assert.NoError(t, f.Prepare(), path)
		assert.Equal(t, f.place("threads.c", "int count("), f.placeAt(f.at("count")), path)
	}
}

func TestRelocationThatCannotBeAppliedIsReported(t *testing.T) {
	const offsetAt, kindAt, symbolAt = 0, 8, 12
	for _, c := range []struct {
		field   uint64
		code    status.Code
		message string
	}{
		{kindAt, status.ObjectType, "relocation of type 9999"},
		{offsetAt, status.ObjectInvalid, "damaged"},
		{symbolAt, status.ObjectInvalid, "damaged"},
	} {
		for _, table := range []string{".rela.debug_info", ".rela.debug_line", ".rela.debug_rnglists"} {
			image := contentsOf(t, elfBuilt+"module.ko")
			binary.LittleEndian.PutUint32(image[openBuilt(t, "module.ko").oracle.Section(table).Offset+c.field:], 9999)
			f := openELF(t, writeFile(t, t.TempDir()+"/module.ko", image))
			_, err := f.Frames(f.mark(1), 0, nil)
			assert.Equal(t, c.code, status.Of(err), table)
			assert.ErrorContains(t, err, c.message, table)
		}
	}
}

func TestFunctionsInASectionWithoutTheExecuteFlag(t *testing.T) {
	eachBuilt(t, "stray-readonly stray-writable stray.ko", func(t *testing.T, f elfFixture) {
		f.oracle.Section(".boot").Flags |= elf.SHF_EXECINSTR // so that its marks are found
		checkMarks(t, f)
		assert.Equal(t, "_ZN3app6acrossEi+1", f.functionAt(f.at("_ZN3app6acrossEi")+1))
		assert.Equal(t, status.TextAddr, codeOf(f.ProcAt(f.at("sink"))))
	})
}
