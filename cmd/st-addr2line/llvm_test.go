package main

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLLVMRequests(t *testing.T) {
	t.Chdir(t.TempDir())
	link(t, "a b", "abcdef", functions)
	require.NoError(t, os.Symlink("a b", "p"))
	const unknown = "??\n??:0:0\n\n"
	for _, c := range []struct{ arguments, input, want string }{
		{"--demangle --inlines --default-arch=x86_64", "CODE \"a b\" 0x11028\n", "a::b(int)\n/src/p.c:404:0\n\n"},
		{"--no-demangle", "'a b' 69672\r\np 0x20001", "_ZN1a1bEi\n/src/p.c:404:0\n\n_ZN1a5countE\n??:0:0\n\n"},
		{"", "DATA p 0x20004\nDATA p 0x20008\nFRAME p 0x11000\n", "a::count\n131072 8\n??:?\n\n??\n0 0\n??:?\n\n??\n\n"},
		{"", "\nCODE p 0\nCODE p\nCODE absent 0x1\n" + strings.Repeat("x", 1<<18) + "\n", strings.Repeat(unknown, 5)},
		{"--output-style=GNU --obj p 0x1100c 0", "", "call\n/src/p.c:200\n??\n??:0\n"},
		{"--inlining -demangle=false --output-style=JSON", "DATA p 0x20004\n",
			`{"Address":"0x20004","Data":{"Name":"_ZN1a5countE","Size":"0x8","Start":"0x20000"},"ModuleName":"p"}` + "\n"},
	} {
		out, _, exitStatus := invokeAs("llvm-symbolizer", c.input, strings.Fields(c.arguments)...)
		assert.Equal(t, c.want, out, "%s: %.80q", c.arguments, c.input)
		assert.Zero(t, exitStatus)
	}
}

func TestLLVMRefusesOtherOptionsByName(t *testing.T) {
	for _, option := range []string{"--relative-address", "--functions=short", "--output-style=XML", "--inl", "-p", "--obj"} {
		out, messages, exitStatus := invokeAs("llvm-symbolizer", "p 0\n", option)
		assert.Contains(t, messages, " "+option)
		assert.Empty(t, out)
		assert.Equal(t, 1, exitStatus)
	}
}

// mappingCounter counts, at each write, how often a file is mapped.
type mappingCounter struct {
	strings.Builder
	path string
	most int
}

func (c *mappingCounter) Write(text []byte) (int, error) {
	maps, err := os.ReadFile("/proc/self/maps")
	if err != nil {
		return 0, err
	}
	c.most = max(c.most, strings.Count(string(maps), c.path))
	return c.Builder.Write(text)
}

func TestFewModulesStayOpen(t *testing.T) {
	for _, c := range []struct{ name, argument, request string }{
		{"llvm-symbolizer", "--inlines", "%s 0x1100c\n"}, {ownName, "--filter", "#0 (%s+0x1100c)\n"},
	} {
		var input strings.Builder
		out := mappingCounter{path: linkFunctions(t)}
		for i := range 6 * maxOpenModules {
			_, _ = fmt.Fprintf(&input, c.request, strings.Repeat("/", i%(3*maxOpenModules))+out.path)
		}
		require.Zero(t, runAs(c.name, []string{c.argument}, strings.NewReader(input.String()), &out, os.Stderr))
		assert.Equal(t, 6*maxOpenModules, strings.Count(out.String(), "p.c:200"))
		assert.InDelta(t, maxOpenModules, out.most, 1)
	}
}
