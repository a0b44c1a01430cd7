package core_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core"
	"libstuwx/core/status"
)

func spellGoFrames(frames []core.Frame) (lines []string) {
	for _, frame := range frames {
		lines = append(lines, fmt.Sprint(frame.RawName, " ", filepath.Clean(frame.File), " ", frame.Line))
	}
	return lines
}

func TestStrippedGoProgram(t *testing.T) {
	program := buildGoProgram(t, "-ldflags=-s -w")
	said := strings.Split(strings.TrimSpace(string(must(exec.Command(program).CombinedOutput())(t))), "\n")
	address := must(strconv.ParseUint(said[0], 0, 64))(t)
	f := openELF(t, program)
	require.Nil(t, f.oracle.Section(".debug_info"))
	assert.Equal(t, said[1:], spellGoFrames(f.framesAt(address)), "the runtime's own frames")
	assert.Equal(t, "main.outer", f.procAt(address))
	assert.Equal(t, sourceLine(t, "trace/main.go", "func outer"), must(f.ProcLines(must(f.ProcAt(address))(t)))(t).First)
	assert.NoError(t, f.Prepare())

	t.Run("without section headers", func(t *testing.T) {
		const tableAt, countAt = 40, 60
		image := contentsOf(t, program)
		clear(image[tableAt:][:8])
		clear(image[countAt:][:4])
		assert.Equal(t, said[1:], spellGoFrames(f.like(writeFile(t, t.TempDir()+"/bare", image)).framesAt(address)))
	})
	t.Run("with a damaged table", func(t *testing.T) {
		const functionCountAt = 8
		image := contentsOf(t, program)
		image[f.oracle.Section(".gopclntab").Offset+functionCountAt]++
		_, err := f.like(writeFile(t, t.TempDir()+"/damaged", image)).Frames(address, 0, nil)
		assert.Equal(t, status.ObjectInvalid, status.Of(err))
		assert.ErrorContains(t, err, ".gopclntab")
	})
}

func TestGoProgramsOfOtherReleasesAndMachines(t *testing.T) {
	want := []string{
		fmt.Sprint("main.leaf main.go ", sourceLine(t, "trace/main.go", "func leaf")),
		fmt.Sprint("main.outer main.go ", sourceLine(t, "trace/main.go", "func outer")),
	}
	for _, name := range []string{"go1.20.14-amd64-pie-lld.xz", "go1.22.12-mips.xz"} {
		o := must(core.Open(elfSources+"trace/"+name, core.Options{}))(t)
		text := must(o.SectionRange(".text"))(t)
		var chains [][]string
		for address := text.Start; address < text.End; address += 4 {
			if frames, _ := o.Frames(address, 0, nil); len(frames) > 0 && frames[0].RawName == "main.leaf" {
				chains = append(chains, spellGoFrames(frames))
			}
		}
		assert.Contains(t, chains, want, name)
		assert.NoError(t, o.Prepare())
		assert.NoError(t, o.Close())
	}
}

func TestGoFunctionsAreListedOnceBesideDWARF(t *testing.T) {
	f := openELF(t, buildGoProgram(t))
	names := map[string]int{}
	for proc := range must(f.Procs())(t).All() {
		names[must(f.ProcName(proc))(t)]++
	}
	assert.Equal(t, 1, names["main.outer"])
}
