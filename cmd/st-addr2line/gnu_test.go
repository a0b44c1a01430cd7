package main

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSymbolsAndVariablesUnderEitherName(t *testing.T) {
	p := linkFunctions(t)
	for request, want := range map[string]string{
		"call":        "0x000000000001100c: call at p.c:200",
		"call+4":      "0x0000000000011010: call at p.c:204",
		"call + 0x8":  "0x0000000000011014: call at p.c:208",
		"call+12":     "0x0000000000011018: add at p.c:300",
		"call+010":    "0x0000000000011014: call at p.c:208",
		"add":         "0x0000000000000add: ?? ??:0",
		"add+0":       "0x0000000000011018: add at p.c:300",
		"hidden":      "0x000000000001103c: hidden at p.c:600",
		"a::b(int)+4": "0x0000000000011028: a::b(int) at p.c:404",
		"20007":       "0x0000000000020007: a::count at ??:0",
		"20008":       "0x0000000000020008: ?? ??:0",
		",":           "0x0000000000000000: ?? ??:0",
		"-1":          "0x0000000000000000: ?? ??:0",
	} {
		for _, name := range []string{ownName, "addr2line"} {
			out, messages, exitStatus := invokeAs(name, request+"\n", "-apfsCe", p)
			assert.Equal(t, want+"\n", out, "%s %s", name, request)
			assert.Empty(t, messages)
			assert.Zero(t, exitStatus)
			out, _, _ = invokeAs(name, "", "-apfsCe", p, "--", request)
			assert.Equal(t, want+"\n", out, "%s %s", name, request)
		}
	}
}

func TestOptionsOfGNUsManual(t *testing.T) {
	p := linkFunctions(t)
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("more", []byte("-s 'call + 4'"), 0o600))
	for arguments, want := range map[string]string{
		"@more": "call at p.c:204\n",
		"--recursion-limit --no-recursion-limit --r --no -s call": "call at p.c:200\n",
		"-s --demangle=none 11024 11030":                          "_ZN1a1bEi at p.c:400\n_ZN4core3fmt17h0123456789abcdefE at p.c:500\n",
		"-s --demangle=rust 11024 11030":                          "_ZN1a1bEi at p.c:400\ncore::fmt at p.c:500\n",
		"-s --demangle=gnu-v3 -b elf64-little 11024":              "a::b(int) at p.c:400\n",
		"-j .debug_line 0":                                        "?? ??:0\n",
		"-sj .text c call":                                        "call at p.c:200\ncall at p.c:200\n",
		"-s --file-offsets 100c call ffffff":                      "call at p.c:200\ncall at p.c:200\n?? ??:0\n",
		"-s --f --s .text c":                                      "call at p.c:200\n",
	} {
		for _, name := range []string{ownName, "addr2line"} {
			out, messages, _ := invokeAs(name, "", append([]string{"-pfe", p}, strings.Fields(arguments)...)...)
			assert.Equal(t, want, out, "%s %s", name, arguments)
			assert.Empty(t, messages)
		}
	}
}

func TestUnderGNUsNameEveryLineIsAnsweredQuietly(t *testing.T) {
	p := linkFunctions(t)
	input := "\n1100c,\n1100c: x\ncall and more\nabsent+4\n10000000000000000\n" + strings.Repeat("0", 1<<17) + "\n"
	want := "??:0\np.c:200\np.c:200\np.c:200\n??:0\n??:0\n??:0\n"
	for _, name := range []string{"addr2line", "aarch64-linux-gnu-addr2line"} {
		out, messages, _ := invokeAs(name, input, "-se", p)
		assert.Equal(t, want, out)
		assert.Empty(t, messages)
	}
	out, _, _ := invokeAs("addr2line", "", "--d", "--de", "-pfse", p, "11024")
	assert.Equal(t, "a::b(int) at p.c:400\n", out)
}

func TestOnlyGNUsNameRefusesAStyleOrTarget(t *testing.T) {
	p := linkFunctions(t)
	for _, option := range []string{"--demangle=lucid", "--target=elf64-lucid"} {
		_, messages, exitStatus := invokeAs("addr2line", "", option, "-e", p, "0")
		assert.Contains(t, messages, "lucid")
		assert.Equal(t, 1, exitStatus)
		_, _, exitStatus = invokeAs(ownName, "", option, "-e", p, "0")
		assert.Zero(t, exitStatus)
	}
}

func TestControlCharactersOfAFileAreEscaped(t *testing.T) {
	source := strings.NewReplacer("/src/p.c", `/src/\033[2J\n.c`).Replace(functions)
	p := link(t, t.TempDir()+"/p", "abcdef", source)
	contents, err := os.ReadFile(p)
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(p, bytes.ReplaceAll(contents, []byte("call"), []byte("c\x1b\x07l")), 0o600))
	const name, file = `c\x1b\x07l`, `/src/\x1b[2J\x0a.c`
	out, _, _ := invokeAs(ownName, "", "-fe", p, "1100c")
	assert.Equal(t, name+"\n"+file+":200\n", out)
	out, _, _ = invokeAs(ownName, p+"[0x1100d]\n", "--filter")
	assert.Equal(t, p+"[0x1100d]\n    "+name+" at "+file+":200\n", out)
	out, _, _ = invokeAs("llvm-symbolizer", "", "-e", p, "0x1100c")
	assert.Equal(t, name+"\n"+file+":200:0\n\n", out)
	out, _, _ = invokeAs("llvm-symbolizer", "", "--output-style=JSON", "-e", p, "0x1100c")
	assert.Contains(t, out, `"FileName":"/src/\u001b[2J\u000a.c","FunctionName":"c\u001b\u0007l"`)
	_, messages, _ := invokeAs(ownName, "", "-e", "\x1b[2J")
	assert.NotContains(t, messages, "\x1b")
}

func TestBaseNames(t *testing.T) {
	for path, want := range map[string]string{`D:\src\a.c`: "a.c", `D:\src/a.c`: "a.c", `/src/a\b.c`: `a\b.c`, "a.c": "a.c"} {
		assert.Equal(t, want, baseName(path))
	}
}
