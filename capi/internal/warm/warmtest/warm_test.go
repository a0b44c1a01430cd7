package warmtest

import (
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core"
)

// answered counts, by question, the answers that C gave and those that Go did.
type answered map[string]*[2]int

func (a answered) count(question string, byC, byGo bool) bool {
	if a[question] == nil {
		a[question] = new([2]int)
	}
	for i, gave := range [...]bool{byC, byGo} {
		if gave {
			a[question][i]++
		}
	}
	return byC
}

// compare asks C first, so that it meets the tables as earlier questions left them.
func compare(t *testing.T, object *core.Object, address uint64, random *rand.Rand, tally answered) {
	c := Of(object)
	same := func(question string, got, want any, err error) {
		if err != nil || !assert.ObjectsAreEqual(want, got) {
			t.Fatalf("%s of %s at %#x: C has %+v, and Go %+v (%v)", question, object.Name(), address, got, want, err)
		}
	}
	switch random.IntN(5) {
	case 0:
		got, ok := c.LineAt(address)
		if want, err := object.LineAt(address); tally.count("line", ok, err == nil) {
			same("line", got, want, err)
		}
	case 1:
		got, ok := c.FileAt(address)
		file, err := object.FileAt(address)
		if tally.count("file", ok, err == nil) {
			same("file", got, file, err)
		}
		name := c.FileName(file)
		if info, err := object.FileInfo(file); tally.count("file name", name != "", info.Name != "") {
			same("file name", name, info.Name, err)
		}
	case 2:
		got, ok := c.ProcAt(address)
		proc, err := object.ProcAt(address)
		if tally.count("procedure", ok, err == nil) {
			same("procedure", got, proc, err)
		}
		name, plain := c.ProcName(proc, false), c.ProcName(proc, true)
		want, err := object.ProcName(proc)
		if tally.count("procedure name", name != "", err == nil) {
			same("procedure name", name, want, err)
		}
		if demangled, changed := core.Demangle(want, core.ShowDemangled); tally.count("plain name", plain != "", err == nil && !changed) {
			same("plain name", plain, demangled, err)
		}
	case 3:
		name, offset := c.FunctionAt(address)
		if want, distance, err := object.FunctionAt(address); tally.count("function", name != "", err == nil) {
			same("function", []any{name, offset}, []any{want, distance}, err)
		}
	default:
		var want core.Trace
		got := c.TraceAt(address)
		err := object.TraceAt(address, &want)
		tally.count("chain", len(got.Frames) > 0 && len(got.Frames) == len(want.Frames) && got.Function != "", err == nil)
		if got.Function != "" {
			same("function of a chain", []any{got.Function, got.Offset}, []any{want.Function, want.Offset}, nil)
		}
		same("depth", len(got.Frames), min(len(got.Frames), len(want.Frames)), nil)
		for i, frame := range got.Frames {
			expected := core.Frame{File: want.Frames[i].File, Line: want.Frames[i].Line}
			if i+1 < len(want.Frames) {
				expected.RawName = want.Frames[i].RawName
			}
			same("frame", frame, expected, nil)
		}
	}
}

// sample draws from the text, a little around it, and the ends of the address space.
func sample(random *rand.Rand, text core.Range, count int) []uint64 {
	addresses := []uint64{0, math.MaxUint32, math.MaxUint64}
	for range count {
		addresses = append(addresses, text.Start-8+random.Uint64N(text.Size()+16))
	}
	return addresses
}

func checkObject(t *testing.T, path string, count int, warm answered) {
	object, err := core.Open(path, core.Options{Borrow: true})
	if err != nil {
		return // a source or a companion
	}
	defer func() { _ = object.Close() }()
	layout, err := object.Layout()
	if err != nil {
		return // an archive
	}
	if code, err := object.SectionRange(".text"); err == nil {
		layout.Text = code
	}
	random := rand.New(rand.NewPCG(1, uint64(count)))
	addresses := sample(random, layout.Text, count)
	for _, address := range addresses {
		compare(t, object, address, random, answered{})
	}
	_ = object.Prepare()
	for _, address := range addresses {
		compare(t, object, address, random, warm)
	}
	for _, number := range []uint64{1 << 20, 1<<20 - 1, 1 << 39, 1 << 40, math.MaxUint64} {
		if name := Of(object).ProcName(core.Proc(number), false); name != "" {
			want, _ := object.ProcName(core.Proc(number))
			assert.Equal(t, want, name)
		}
		assert.Empty(t, Of(object).FileName(core.File(number)))
	}
}

func TestCAnswersAsGoDoesInEveryFixture(t *testing.T) {
	elf, _ := filepath.Glob("../../../../testdata/elf/built/*")
	ecoff, _ := filepath.Glob("../../../../testdata/ecoff/*")
	warm := answered{}
	for _, path := range append(elf, ecoff...) {
		checkObject(t, path, 600, warm)
	}
	require.Len(t, warm, 8)
	for question, counts := range warm {
		assert.Greater(t, counts[0], counts[1]/3, "C should give a good part of the answers about the %s", question)
	}
}

// A program with this many units, files and inlined calls has crowded buckets.
func TestCGivesNearlyAllAnswersInALargeProgram(t *testing.T) {
	warm := answered{}
	checkObject(t, buildLargeProgram(t), 20_000, warm)
	require.Len(t, warm, 8)
	for question, counts := range warm {
		assert.Greater(t, counts[0], counts[1]*9/10, question)
	}
}

func buildLargeProgram(t *testing.T) string {
	directory := t.TempDir()
	require.NoError(t, os.WriteFile(directory+"/main.go", []byte("package main\nimport \"fmt\"\nfunc main() { fmt.Println() }\n"), 0o600))
	build := exec.Command("go", "build", "-trimpath", "-o", "program", "main.go")
	build.Dir = directory
	output, err := build.CombinedOutput()
	require.NoError(t, err, "%s", output)
	return directory + "/program"
}
