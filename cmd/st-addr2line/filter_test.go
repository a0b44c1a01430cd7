package main

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"math/rand/v2"
	"os"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// filtered returns what the filter adds to a log, after checking that the rest is the log.
func filtered(t *testing.T, log string, arguments ...string) (added, messages string) {
	out, messages, exitStatus := invokeAs(ownName, log+"\n", append([]string{"--filter", "-s"}, arguments...)...)
	require.Zero(t, exitStatus, messages)
	var kept string
	for line := range strings.Lines(out) {
		if text, isAdded := strings.CutPrefix(line, "    "); isAdded {
			added += text
		} else {
			kept += line
		}
	}
	require.Equal(t, log+"\n", kept)
	return strings.TrimSuffix(added, "\n"), messages
}

// namesakes adds, at 0x11048, a second function named hidden of 8 bytes, and one with padding.
const namesakes = `
	.file 1 "/src/q.c"
	.type hidden,%function
hidden:	.loc 1 700
	nop
	.balign 4
	.loc 1 704
	nop
	.balign 4
	.size hidden,8
	.type padded,%function
padded:	.loc 1 800
	nop
	.balign 4
	.size padded,4
	.skip 28
	.type last,%function
last:	nop
	.size last,.-last
`

func TestEachFormOfFrame(t *testing.T) {
	t.Chdir(t.TempDir())
	link(t, "vmlinux", "abcdef", functions, namesakes)
	require.NoError(t, os.Link("vmlinux", "p"))
	require.NoError(t, os.Link("vmlinux", "a p"))
	for log, want := range map[string]string{
		"./p(call+0x4)[0x11010]":     "call at p.c:200",
		"./a p(call+0xc) [0x11018]":  "call at p.c:208",
		"./p(+0x11028)[0x11028]":     "a::b(int) at p.c:400",
		"12:00 ./p[0x11014]":         "call at p.c:204",
		"./p[0x7f0000011014]":        "",
		"./p(call+0x40)[0x1104c]":    "(no line: call in ./p has another size, so that is another build)",
		"./p(absent+0x4)[0x7f11010]": "(no line: ./p has no symbol absent)",

		"(0) 0x0000000000011010 call + 0x4 [p]":                                "call at p.c:200",
		"(0) 0x0000000000011010 ?? + 0x1010 [p]":                               "call at p.c:200",
		"(0) 0x0000000000011010 unexported + 0x4 [p]":                          "call at p.c:200",
		"(0) 0x7f0050 <signal> + 0x0 [??]\n(1) 0x11010 call + 0x4 [p]":         "call at p.c:204",
		"(0) 0x7f0040 hidden + 0x4 [p]\n(1) 0x7f004c hidden + 0x4 [p]":         "hidden at p.c:600\nhidden at q.c:700",
		"(0) 0x7f0000 hidden + 0x4 [p]":                                        "(no line: p has several functions named hidden)",
		"#0 0x11010 (./p+0x11010) (BuildId: ABCDEF)\n#1 0x11000 (./p+0x11fff)": "call at p.c:204\n?? ??:0",
		"#0 0x11010 (./p+0x11010) (BuildId: abcdee)":                           "(no line: ./p is another build: its build ID is abcdef, not abcdee)",

		"RIP: 0010:call+0x4/0xc\n call+0x8/0xc\n ? call+0x0/0xc": "call at p.c:204\ncall at p.c:204\ncall at p.c:200",
		"pc : call+0x4/0xc\n call+0x4/0xc":                       "call at p.c:204\ncall at p.c:204",
		" hidden+0x4/0xc\n hidden+0x8/0x8\n padded+0x4/0x20":     "hidden at p.c:600\nhidden at q.c:704\npadded at q.c:800",
		" call+0x4/0x10": "(no line: call in vmlinux has another size, so that is another build)",

		"p[1]: segfault at 0 ip 7f1010 sp 1 error 4 in p[1010,7f1000+1000]": "call at p.c:204",
		"p[1]: segfault at 0 ip 7f1010 sp 1 error 4 in p[7f1000+1000]":      "call at p.c:204",
		"p[1]: segfault at 0 ip 7f1010 sp 1 error 4 in p[7f1000+9000]":      "(no line: p has no executable mapping of 0x9000 bytes)",
	} {
		added, messages := filtered(t, log)
		assert.Equal(t, want, added, log)
		assert.Empty(t, messages, log)
	}
}

func TestWhereModulesAreFound(t *testing.T) {
	t.Chdir(t.TempDir())
	link(t, "root/opt/real/p", "abcdef", functions)
	other := link(t, t.TempDir()+"/p", "123456", strings.ReplaceAll(functions, "p.c", "other.c"))
	for _, directory := range []string{"root/usr/bin", "ids/.build-id/ab", "root/lib/modules/6.1/kernel"} {
		require.NoError(t, os.MkdirAll(directory, 0o700))
	}
	require.NoError(t, os.Symlink("/opt/real/p", "root/usr/bin/tool"))
	require.NoError(t, os.Symlink("/loop", "root/loop"))
	execute(t, "objcopy", "--only-keep-debug", "root/opt/real/p", "ids/.build-id/ab/cdef.debug")
	execute(t, "objcopy", "--strip-all", "root/opt/real/p", "stripped")
	require.NoError(t, os.WriteFile("m.s", []byte(functions), 0o600))
	execute(t, "gcc", "-c", "m.s", "-o", "root/lib/modules/6.1/kernel/snd-m.ko")
	const line = "call at p.c:200"
	for _, c := range []struct{ arguments, log, added, message string }{
		{"--sysroot root", "/usr/bin/tool[0x1100d]\n/../../opt/real/p[0x1100d]", line + "\n" + line, ""},
		{"--sysroot root", "x[1]: segfault at 0 ip 1100c sp 1 error 4 in tool[11000+1000]", line, ""},
		{"--sysroot root", " call+0x1/0xc [snd_m]", line, ""},
		{"--sysroot root", "/loop[0x1100d]", "", "/loop: not found"},
		{"--sysroot root", other + "[0x1100d]", "", other + ": not found"},
		{"-e root/lib/modules/6.1/kernel/snd-m.ko", " call+0x1/0xc [snd_m]\n call+0x1/0xc [snd]", line, "snd: not found"},
		{"-e root/opt/real/p", other + "[0x1100d]\n[0x1100d]", line + "\n" + line, ""},
		{"-e " + other + " -e root/opt/real/p", "/opt/real/p[0x1100d]", line, ""},
		{"-e ids/.build-id/ab/cdef.debug", "./stripped[0x1100d]", line, ""},
		{"-e root/opt/real/p", "/gone/q[0x1100d]\n/gone/q[0x1100d]", line + "\n" + line, "/gone/q: not found; taking root/opt/real/p"},
		{"-e root/opt/real/p", "/gone/libq.so(+0x1100d)[0x1]", "", "/gone/libq.so: not found"},
		{"-e root/opt/real/p", "/gone/p[0x1100d]\n/gone/q[0x1100d]", line, "/gone/q: not found"},
		{"-e root/opt/real/p", "#0 (/gone/q+0x1100c) (BuildId: abcdef)", line, ""},
		{"--debug-dir ids", "#0 (" + other + "+0x1100c) (BuildId: abcdef)", line, ""},
		{"", "1 /gone(f+0x1)[0x1]\n2 /gone(f+0x2)[0x2]\n#3 (/gone+0x3)", "", "/gone: not found"},
		{"", "./m.s[0x1100d]", "", "./m.s: not an ELF"},
	} {
		added, messages := filtered(t, c.log, strings.Fields(c.arguments)...)
		assert.Equal(t, c.added, added, c.log)
		assert.Contains(t, messages, c.message, c.log)
		assert.Equal(t, min(len(c.message), 1), strings.Count(messages, "\n"), "%s: %s", c.log, messages)
	}
}

func TestAdditionsAreWrittenAsTheLogIs(t *testing.T) {
	t.Chdir(t.TempDir())
	link(t, "é𝄞", "abcdef", functions)
	const frame, added = "./é𝄞[0x1100d]", "    call at /src/p.c:200"
	for _, end := range []string{"\n", "\r\n", "\r"} {
		log, want := frame+end+"\u0a0d"+end+frame, frame+end+added+end+"\u0a0d"+end+frame+end+added+end
		for name, encode := range map[string]func(string) string{
			"UTF-8":      func(text string) string { return text },
			"UTF-8 mark": func(text string) string { return "\ufeff" + text },
			"Latin-1":    func(text string) string { return "\xe9 " + text },
			"hole":       func(text string) string { return "\x00\x00\x00\x00\x00" + text },
			"UTF-16LE":   func(text string) string { return wide("\ufeff"+text, binary.LittleEndian, 2) },
			"UTF-16BE":   func(text string) string { return wide(text, binary.BigEndian, 2) },
			"UTF-32LE":   func(text string) string { return wide("\ufeff"+text, binary.LittleEndian, 4) },
		} {
			for _, last := range []string{"", end} {
				for _, in := range []io.Reader{strings.NewReader(encode(log + last)), iotest.OneByteReader(strings.NewReader(encode(log + last)))} {
					out, messages, _ := invoke(in, "--filter")
					assert.Equal(t, encode(want), out, "%s %q", name, end)
					assert.Empty(t, messages)
				}
			}
		}
	}
}

func TestAnyBytesPassThrough(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		log := make([]byte, random.IntN(40))
		for i := range log {
			log[i] = "\x00\x00\r\n\xff\xfe\xd8a+"[random.IntN(9)]
		}
		out, _, _ := invoke(iotest.HalfReader(iotest.OneByteReader(bytes.NewReader(log))), "--filter")
		require.Equal(t, string(log), out)
		out, _, _ = invoke(bytes.NewReader(log), "--filter")
		require.Equal(t, string(log), out)
	}
}

type endless byte

func (e endless) Read(buffer []byte) (int, error) {
	return copy(buffer, bytes.Repeat([]byte{byte(e)}, 4096)), nil
}

// tail keeps the end of what is written, and notes how large the heap has been.
type tail struct {
	text       []byte
	size, heap uint64
}

func (w *tail) Write(text []byte) (int, error) {
	if w.size += uint64(len(text)); w.size%(16<<20) == 0 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		w.heap = max(w.heap, stats.HeapAlloc)
	}
	w.text = append(w.text[:0], text...)
	return len(text), nil
}

func TestALineOfAnyLengthTakesLittleMemory(t *testing.T) {
	var out tail
	log := io.MultiReader(io.LimitReader(endless('+'), 64<<20), strings.NewReader(" "+linkFunctions(t)+"[0x1100d]\n"))
	require.Zero(t, run([]string{"--filter"}, log, &out, os.Stderr))
	assert.True(t, bytes.HasSuffix(out.text, []byte("]\n    call at /src/p.c:200\n")), "%s", out.text)
	assert.Greater(t, out.size, uint64(64<<20))
	assert.InDelta(t, 8<<20, out.heap, 8<<20-1)
}

func TestALiveLogIsAnsweredAtOnceAndFollowsARebuild(t *testing.T) {
	p := linkFunctions(t)
	input, log := io.Pipe()
	answers, output := io.Pipe()
	go func() {
		run([]string{"--filter", "-s"}, input, output, os.Stderr)
		_ = output.Close()
	}()
	lines := bufio.NewReader(answers)
	exchange := func(text, want string) {
		_, err := io.WriteString(log, text)
		require.NoError(t, err)
		got := make([]byte, len(want))
		_, err = io.ReadFull(lines, got)
		require.NoError(t, err)
		assert.Equal(t, want, string(got))
	}
	exchange(p, p)
	exchange("[0x1100d]\n", "[0x1100d]\n    call at p.c:200\n")
	require.NoError(t, os.Rename(link(t, p+"2", "123456", strings.ReplaceAll(functions, "p.c", "r.c")), p))
	exchange(p+"[0x1100d]\n", p+"[0x1100d]\n    call at r.c:200\n")
	require.NoError(t, log.Close())
	_, err := lines.ReadByte()
	assert.ErrorIs(t, err, io.EOF)
}

func TestLogsInFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("one", []byte("1\n"), 0o600))
	out, messages, exitStatus := invokeAs(ownName, "2\n", "--filter", "one", "absent", "-", "one")
	assert.Equal(t, "1\n2\n1\n", out)
	assert.Contains(t, messages, "absent: no such file")
	assert.Equal(t, 1, exitStatus)
}
