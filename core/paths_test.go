package core_test

import (
	"fmt"
	"os/exec"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core"
)

// The fast ways to an answer give what the plain one does.

func (f elfFixture) textAddresses(step uint64) (addresses []uint64) {
	text := f.oracle.Section(".text")
	for offset := uint64(0); offset < text.Size+8; offset += step {
		addresses = append(addresses, f.sectionStart(text)+offset)
	}
	return addresses
}

// plainAnswers asks an object of its own, so that the one under test stays cold.
func plainAnswers(t *testing.T, path string, addresses []uint64) (frames [][]core.Frame, misses []error) {
	plain := openELF(t, path)
	for _, address := range addresses {
		found, miss := plain.Frames(address, 0, []core.Frame{})
		frames, misses = append(frames, found), append(misses, miss)
	}
	return frames, misses
}

func checkFastPaths(t *testing.T, f elfFixture, addresses []uint64) {
	want, misses := plainAnswers(t, f.Path(), addresses)
	var threads sync.WaitGroup
	for range 2 {
		threads.Go(func() {
			for range 2 { // cold, and then warm
				assert.NoError(t, f.Batch(addresses, 0, 2, func(_, i int, frames []core.Frame, miss error) {
					assert.Equal(t, want[i], append([]core.Frame{}, frames...), "at %#x", addresses[i])
					assert.Equal(t, misses[i], miss)
				}))
			}
		})
		threads.Go(func() {
			trace := core.Trace{Frames: []core.Frame{}}
			for i, address := range addresses {
				assert.Equal(t, misses[i], f.TraceAt(address, &trace))
				expected := core.Trace{Frames: append([]core.Frame{}, want[i]...)}
				if expected.Function, expected.Offset, _ = f.FunctionAt(address); len(want[i]) > 0 {
					expected.Frames[0].Column, expected.Frames[0].Discriminator = 0, 0
				}
				assert.Equal(t, expected, trace, "at %#x", address)
			}
		})
	}
	threads.Wait()
}

func TestBatchesAndTracesAgreeWithFrames(t *testing.T) {
	eachBuilt(t, "gcc clang mixed lto-gcc gcc-dwo5 thumb micromips folded-gold.so gaps.so labels-gas.so module.ko", func(t *testing.T, f elfFixture) {
		checkFastPaths(t, f, f.textAddresses(1))
	})
	f := openELF(t, buildGoProgram(t))
	checkFastPaths(t, f, f.textAddresses(1999))
}

// The first lookups scan the units, and later ones use an index.
func TestFirstLookupAgreesWithLaterOnes(t *testing.T) {
	eachBuilt(t, "gcc mixed sorted folded-gold.so discarded-gold-dwarf5 module.ko", func(t *testing.T, f elfFixture) {
		require.NoError(t, f.Prepare())
		for _, address := range f.textAddresses(3) {
			assert.Equal(t, f.framesAt(address), openELF(t, f.Path()).framesAt(address), "at %#x", address)
		}
	})
}

func TestWarmLookupsAllocateNothing(t *testing.T) {
	f := openBuilt(t, "gcc")
	addresses := slices.DeleteFunc(f.textAddresses(1), func(address uint64) bool { return f.placeAt(address) == "" })
	require.Greater(t, len(addresses), 100)
	var trace core.Trace
	assert.Zero(t, testing.AllocsPerRun(5, func() {
		for _, address := range addresses {
			_, _ = f.LineAt(address)
			_, _ = f.FileAt(address)
			_, _ = f.ProcAt(address)
			_, _, _ = f.SymbolAt(address, core.TextSegment)
			_ = f.TraceAt(address, &trace)
			trace.Frames, _ = f.Frames(address, core.ShowDemangled, trace.Frames[:0])
		}
	}))
}

func TestRowsTooLargeOrFarApartToPack(t *testing.T) {
	const files = 3000
	rows := []core.Frame{
		{File: "/1.c", Line: 1<<20 - 1, Column: 511, Discriminator: 127}, {File: "/1.c", Line: 1 << 20},
		{File: "/2047.c", Line: 1, Column: 512}, {File: "/2048.c", Line: 2}, {File: "/2.c", Line: 3, Discriminator: 128},
		{File: "/2.c", Line: 4, Column: 1 << 16, Discriminator: 1 << 16}, {File: "/2.c", Line: 5, Column: 1<<31 - 1, Discriminator: 1<<31 - 1},
	}
	for _, size := range []uint64{1, 100_000} {
		source := ".text\n.type f, @function\nf:\n"
		for number := 1; number <= files; number++ {
			source += fmt.Sprintf(".file %d \"/%d.c\"\n", number, number)
		}
		for _, r := range rows {
			source += fmt.Sprintf(".loc %s %d %d discriminator %d\nnop\n.skip %d\n", r.File[1:len(r.File)-2], r.Line, r.Column, r.Discriminator, 4*size)
		}
		path := writeFile(t, t.TempDir()+"/rows.s", []byte(source+".size f, . - f\n"))
		output, err := exec.Command("gcc", "-c", "-o", path+".o", path).CombinedOutput()
		require.NoError(t, err, "%s", output)
		f := openELF(t, path+".o")
		each := f.symbol("f").Size / uint64(len(rows))
		for i, want := range rows {
			want.Function, want.RawName = "f", "f"
			assert.Equal(t, []core.Frame{want}, f.framesAt(uint64(i)*each))
			assert.Equal(t, []core.Frame{want}, f.framesAt(uint64(i+1)*each-1))
		}
	}
}
