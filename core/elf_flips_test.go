package core_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core"
	"libstuwx/core/status"
)

func TestPrepareVerifiesALargeSection(t *testing.T) {
	plain := openBuilt(t, "gcc")
	names := must(plain.oracle.Section(".debug_str").Data())(t)
	for i := 0; len(names) < 5<<20; i++ {
		names = fmt.Appendf(names, "%1000d\x00", i)
	}
	image := withZlibSection(t, contentsOf(t, elfBuilt+"gcc"), ".debug_str", names)
	require.NoError(t, plain.like(writeFile(t, t.TempDir()+"/sound", image)).Prepare())

	image[len(image)-1]++ // the checksum
	path := writeFile(t, t.TempDir()+"/damaged", image)
	checkMarks(t, plain.like(path))
	f := plain.like(path)
	assert.Equal(t, status.Decompress, status.Of(f.Prepare()))
	assert.Equal(t, status.Decompress, codeOf(f.Frames(f.mark(1), 0, nil)))
}

// answers spells what each of several calls says of the marks. A call that fails says nothing.
func answers(path string, marks []uint64) map[string]string {
	said := map[string]string{}
	o, err := core.Open(path, core.Options{})
	if err != nil {
		return said
	}
	defer func() { _ = o.Close() }()
	for i, address := range marks {
		note := func(call string, answer any, err error) {
			if code := status.Of(err); err == nil || code != status.Decompress && code != status.ObjectInvalid {
				said[fmt.Sprint(call, " of mark ", i+1)] = fmt.Sprint(answer, err)
			}
		}
		frames, err := o.Frames(address, 0, nil)
		note("frames", frames, err)
		line, err := o.LineAt(address)
		note("line", line, err)
		var info core.FileInfo
		file, err := o.FileAt(address)
		if err == nil {
			info, err = o.FileInfo(file)
		}
		note("file", info.Name, err)
		var name string
		proc, err := o.ProcAt(address)
		if err == nil {
			name, err = o.ProcName(proc)
		}
		note("procedure", name, err)
	}
	return said
}

func TestNoFlippedBitGivesAnotherAnswerInSilence(t *testing.T) {
	const flipsEach = 200
	// For each program, the files that it needs; the last is the one to damage.
	for _, files := range []string{
		"gcc", "gcc-dwarf4", "clang", "module.ko", "dwz dwz.common", "clang-dwp5 clang-dwp5.dwp",
		"clang-dwo5 clang-dwo5-other.dwo clang-dwo5-main.dwo",
	} {
		t.Run(files, func(t *testing.T) {
			top, names := t.TempDir(), strings.Fields(files)
			for _, name := range names {
				copyBuilt(t, name, top+"/"+name)
			}
			var marks []uint64
			for f, number := openBuilt(t, names[0]), 1; number <= 9; number++ {
				marks = append(marks, f.mark(number))
			}
			want := answers(top+"/"+names[0], marks)
			require.Len(t, want, 4*len(marks))

			victim := names[len(names)-1]
			image, places := compressedThroughout(t, victim)
			writeFile(t, top+"/"+victim, image)
			require.Equal(t, want, answers(top+"/"+names[0], marks), "undamaged")
			if len(names) > 1 { // a companion is recognised by these, and otherwise counts as missing
				maps.DeleteFunc(places, func(section string, _ [2]int) bool { return !strings.HasPrefix(section, ".debug_") })
			}
			random, refused := rand.New(rand.NewPCG(1, 2)), 0
			for _, section := range slices.Sorted(maps.Keys(places)) {
				for range 1 + flipsEach/len(places) {
					at, bit := places[section][0]+random.IntN(places[section][1]-places[section][0]), byte(1)<<random.IntN(8)
					image[at] ^= bit
					writeFile(t, top+"/"+victim, image)
					image[at] ^= bit
					got := answers(top+"/"+names[0], marks)
					refused += len(want) - len(got)
					maps.DeleteFunc(got, func(call, answer string) bool { return answer == want[call] })
					if !assert.Empty(t, got, "a flip in %s at %d", section, at-places[section][0]) {
						break
					}
				}
			}
			assert.Positive(t, refused)
		})
	}
}
