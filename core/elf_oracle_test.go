package core_test

import (
	"debug/dwarf"
	"debug/elf"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core"
)

// Our readers beside debug/elf and debug/dwarf.

func TestSymbolsAgreeWithTheStandardLibrary(t *testing.T) {
	type record struct {
		name        string
		value, size uint64
		external    bool
	}
	eachBuilt(t, "gcc clang lto-gcc kept-relocations-i386 aarch64-dwarf2 riscv64-relaxed fortran.so labels.so", func(t *testing.T, f elfFixture) {
		var want, got []record
		for _, s := range must(f.oracle.Symbols())(t) {
			if name, _, _ := strings.Cut(s.Name, "@"); name != "" || elf.ST_TYPE(s.Info) != elf.STT_SECTION {
				want = append(want, record{name, s.Value, s.Size, elf.ST_BIND(s.Info) != elf.STB_LOCAL})
			} else {
				want = append(want, record{f.oracle.Sections[s.Section].Name, s.Value, s.Size, false})
			}
		}
		locals, externals, err := f.SymbolCounts()
		require.NoError(t, err)
		for symbol := range core.Symbol(locals + externals) {
			name, _ := f.SymbolName(symbol)
			info := must(f.SymbolInfo(symbol))(t)
			got = append(got, record{name, info.Value, must(f.SymbolSize(symbol))(t), info.External})
		}
		assert.Equal(t, want, got)
	})
}

// standardLines returns the line of an address and then those of the calls around it, or nil.
func standardLines(t *testing.T, data *dwarf.Data, address uint64) (file string, lines []uint32) {
	entries := data.Reader()
	root, err := entries.SeekPC(address)
	if err != nil {
		return "", nil
	}
	rows := must(data.LineReader(root))(t)
	for row, next := new(dwarf.LineEntry), new(dwarf.LineEntry); rows.Next(next) == nil; row, next = next, row {
		if row.File != nil && !row.EndSequence && row.Address <= address && address < next.Address {
			file, lines = row.File.Name, []uint32{uint32(row.Line)}
		}
	}
	for e := must(entries.Next())(t); lines != nil && e != nil && e.Tag != dwarf.TagCompileUnit; e = must(entries.Next())(t) {
		holds := func(r [2]uint64) bool { return r[0] <= address && address < r[1] }
		if e.Tag == dwarf.TagInlinedSubroutine && slices.ContainsFunc(must(data.Ranges(e))(t), holds) {
			lines = slices.Insert(lines, 1, uint32(e.Val(dwarf.AttrCallLine).(int64)))
		}
	}
	return file, lines
}

func checkRandomAddresses(t *testing.T, f elfFixture) {
	data, text := must(f.oracle.DWARF())(t), f.oracle.Section(".text")
	r, known := rand.New(rand.NewPCG(1, text.Size)), 0
	for range 100 {
		address := text.Addr + r.Uint64N(text.Size)
		file, want := standardLines(t, data, address)
		if want == nil {
			continue
		}
		known++
		frames := f.framesAt(address)
		var got []uint32
		for _, frame := range frames {
			got = append(got, frame.Line)
		}
		require.Equal(t, want, got, "at %#x", address)
		require.Equal(t, filepath.Base(file), filepath.Base(frames[0].File), "at %#x", address)
	}
	assert.Greater(t, known, 40)
}

func TestRandomAddressesAgreeWithTheStandardLibrary(t *testing.T) {
	eachBuilt(t, "gcc gcc-dwarf3 gcc-dwarf4 gcc-zstd clang clang-dwarf4 lto-clang sorted thumb riscv64-relaxed", checkRandomAddresses)
}

func TestGoProgramAgreesWithTheStandardLibrary(t *testing.T) {
	checkRandomAddresses(t, openELF(t, buildGoProgram(t)))
}

func buildGoProgram(t *testing.T, flags ...string) string {
	program := filepath.Join(t.TempDir(), "trace")
	arguments := slices.Concat([]string{"build", "-trimpath", "-buildvcs=false", "-o", program}, flags, []string{elfSources + "trace"})
	output, err := exec.Command("go", arguments...).CombinedOutput()
	require.NoError(t, err, "%s", output)
	return program
}
