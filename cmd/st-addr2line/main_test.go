package main

import (
	"bufio"
	"bytes"
	"debug/elf"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Each function is one instruction, so the source alone says what is where.
const source = `
	.file 1 "/src/a b/caf\351.c"
	.file 2 "/src/two.cc"
	.section .text.first,"ax"
	.type first,%function
first:	.loc 1 11
	nop
	.size first,.-first
	.section .text.second,"ax"
	.balign 256
	.skip 0xac
	.type _ZN1a6secondEi,%function
_ZN1a6secondEi:	.loc 2 22 0 discriminator 3
	nop
	.size _ZN1a6secondEi,.-_ZN1a6secondEi
`

const (
	firstAnswer  = "first\n/src/a b/caf\xe9.c:11\n"
	secondAnswer = "_ZN1a6secondEi\n/src/two.cc:22 (discriminator 3)\n"
	noAnswer     = "??\n??:0\n"
)

// assemble returns an object whose functions are at 0 and 0x1ac.
func assemble(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "odd name \xff.o")
	assembler := exec.Command("gcc", "-c", "-x", "assembler", "-o", path, "-")
	assembler.Stdin = strings.NewReader(source)
	output, err := assembler.CombinedOutput()
	require.NoError(t, err, "%s", output)
	return path
}

func invoke(input io.Reader, arguments ...string) (out, messages string, exitStatus int) {
	var stdout, stderr strings.Builder
	exitStatus = run(arguments, input, &stdout, &stderr)
	return stdout.String(), stderr.String(), exitStatus
}

func TestOptions(t *testing.T) {
	object := assemble(t)
	for arguments, want := range map[string]string{
		"0":                                "/src/a b/caf\xe9.c:11\n",
		"-f 0 1ac ffff":                    firstAnswer + secondAnswer + noAnswer,
		"1ac -fCs":                         "a::second(int)\ntwo.cc:22 (discriminator 3)\n",
		"-apfs 0 ffff":                     "0x0000000000000000: first at caf\xe9.c:11\n0x000000000000ffff: ?? ??:0\n",
		"-f -j.text.second ac 1ac":         secondAnswer + noAnswer,
		"--fun --section .text.first -- 0": firstAnswer,
		"--demangle=auto --functions --basenames --pretty-print --inlines 1ac": "a::second(int) at two.cc:22 (discriminator 3)\n",
	} {
		out, messages, exitStatus := invoke(nil, append([]string{"--exe=" + object}, strings.Fields(arguments)...)...)
		assert.Equal(t, want, out, arguments)
		assert.Empty(t, messages, arguments)
		assert.Zero(t, exitStatus, arguments)
	}
}

func wide(text string, order binary.AppendByteOrder, width int) string {
	var encoded []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		if width == 2 {
			encoded = order.AppendUint16(encoded, unit)
		} else {
			encoded = order.AppendUint32(encoded, uint32(unit))
		}
	}
	return string(encoded)
}

func TestInputAsPeopleGiveIt(t *testing.T) {
	object := assemble(t)
	for name, input := range map[string]string{
		"clean":              "0x1ac\n0x0\n",
		"bare, unterminated": "1ac\n0",
		"upper case":         "0X1AC\n0X0\n",
		"leading zeros":      "0x000000000000000000001ac\n0000\n",
		"blanks":             " \t1ac \u00a0\n\u00a00\t\n",
		"empty lines":        "\n\n1ac\n  \n0\n\n",
		"CRLF":               "1ac\r\n\r\n0\r\n\x1a",
		"CR":                 "1ac\r0\r",
		"UTF-8 mark":         "\ufeff1ac\n0\n",
		"UTF-16LE":           wide("\ufeff1ac\r\n0\r\n", binary.LittleEndian, 2),
		"UTF-16BE":           wide("\ufeff1ac\r\n0", binary.BigEndian, 2),
		"UTF-16LE, no mark":  wide("1ac\n0\n", binary.LittleEndian, 2),
		"UTF-16BE, no mark":  wide("1ac\n0\n", binary.BigEndian, 2),
		"UTF-32LE":           wide("\ufeff1ac\n0\n", binary.LittleEndian, 4),
		"UTF-32BE":           wide("\ufeff1ac\n0\n", binary.BigEndian, 4),
	} {
		for _, reader := range []io.Reader{strings.NewReader(input), iotest.OneByteReader(strings.NewReader(input))} {
			out, messages, exitStatus := invoke(reader, "-fe", object)
			assert.Equal(t, secondAnswer+firstAnswer, out, name)
			assert.Empty(t, messages, name)
			assert.Zero(t, exitStatus, name)
		}
	}
}

func TestALineThatIsNoAddressKeepsTheAnswersInStep(t *testing.T) {
	bad := []string{"main", "0x", "1ac 0", "-2", "10000000000000000", strings.Repeat("0", 1<<20), "\xff\xfe"}
	out, messages, exitStatus := invoke(strings.NewReader("0\r\n\r\n"+strings.Join(bad, "\n")+"\n1ac\n"), "-fe", assemble(t))
	assert.Equal(t, firstAnswer+strings.Repeat(noAnswer, len(bad))+secondAnswer, out)
	assert.Contains(t, messages, `line 3: "main" is not a hexadecimal address`)
	assert.Equal(t, len(bad), strings.Count(messages, "\n"))
	assert.Less(t, len(messages), 1000)
	assert.Zero(t, exitStatus)
}

func TestAnswersEachLineOfAPipeAtOnce(t *testing.T) {
	object := assemble(t)
	input, questions := io.Pipe()
	answers, output := io.Pipe()
	go func() {
		_ = output.CloseWithError(fmt.Errorf("exit %d", run([]string{"-se", object}, input, output, io.Discard)))
	}()
	lines := bufio.NewReader(answers)
	for _, exchange := range [][2]string{{"0\n", "caf\xe9.c:11\n"}, {"1ac\r", "two.cc:22 (discriminator 3)\n"}, {"\n,\n", "??:0\n"}} {
		_, err := io.WriteString(questions, exchange[0])
		require.NoError(t, err)
		answer, err := lines.ReadString('\n')
		require.NoError(t, err)
		assert.Equal(t, exchange[1], answer)
	}
	require.NoError(t, questions.Close())
	_, err := lines.ReadByte()
	assert.EqualError(t, err, "exit 0")
}

type countingWriter struct {
	bytes.Buffer
	writes int
}

func (w *countingWriter) Write(data []byte) (int, error) {
	w.writes++
	return w.Buffer.Write(data)
}

func TestWaitingInputIsAnsweredInBulk(t *testing.T) {
	const pairs = 50_000
	var out countingWriter
	require.Zero(t, run([]string{"-fe", assemble(t)}, strings.NewReader(strings.Repeat("0\n1ac\n", pairs)), &out, io.Discard))
	assert.True(t, out.String() == strings.Repeat(firstAnswer+secondAnswer, pairs))
	assert.Less(t, out.writes, pairs/100)
}

func TestFailuresSayWhichFileAndWhy(t *testing.T) {
	object, directory := assemble(t), t.TempDir()
	contents, err := os.ReadFile(object)
	require.NoError(t, err)
	file := func(name string, data []byte) string {
		require.NoError(t, os.WriteFile(filepath.Join(directory, name), data, 0o600))
		return filepath.Join(directory, name)
	}
	for path, why := range map[string]string{
		directory + "/absent":                   "no such file",
		directory:                               "not a regular file",
		file("empty", nil):                      "empty",
		file("text", []byte("hello\n")):         "not an ELF or eCOFF file",
		file("cut", contents[:len(contents)/2]): "cut short",
		file("archive", []byte("!<arch>\n")):    "archive has no addresses",
	} {
		out, messages, exitStatus := invoke(nil, "-e", path, "0")
		assert.Regexp(t, "^st-addr2line: "+path+": .*"+why, messages)
		assert.Empty(t, out)
		assert.Equal(t, 1, exitStatus)
	}
	for arguments, why := range map[string]string{
		"-j .absent 0": "section .absent", "-x": "unknown option -x", "--de": "ambiguous option --de",
		"-j": "needs a value", "--inlines=yes": "takes no value",
	} {
		_, messages, exitStatus := invoke(nil, append([]string{"-e", object}, strings.Fields(arguments)...)...)
		assert.Contains(t, messages, why)
		assert.Equal(t, 1, exitStatus)
	}
}

func TestDamageIsToldOnceAndTheSymbolsStillAnswer(t *testing.T) {
	object := assemble(t)
	contents, err := os.ReadFile(object)
	require.NoError(t, err)
	parsed, err := elf.NewFile(bytes.NewReader(contents))
	require.NoError(t, err)
	copy(contents[parsed.Section(".debug_line").Offset:], "\xf0\xff\xff\x7f")
	require.NoError(t, os.WriteFile(object, contents, 0o600))
	out, messages, _ := invoke(nil, "-fe", object, "0", "0")
	assert.Equal(t, "first\n??:?\nfirst\n??:?\n", out)
	assert.Equal(t, "st-addr2line: "+object+": .debug_line is damaged at offset 0x0\n", messages)
}

func TestDebugDirectoriesByFlagAndEnvironment(t *testing.T) {
	object, directory := assemble(t), t.TempDir()
	debug := filepath.Join(directory, "x.debug")
	require.NoError(t, exec.Command("objcopy", "--only-keep-debug", object, debug).Run())
	require.NoError(t, exec.Command("objcopy", "--strip-debug", "--add-gnu-debuglink", debug, object).Run())
	t.Setenv("ST_DEBUG_PATH", "")
	out, _, _ := invoke(nil, "-fe", object, "0")
	assert.Equal(t, "first\n??:?\n", out)
	out, _, _ = invoke(nil, "-fe", object, "--debug-dir", directory, "0")
	assert.Equal(t, firstAnswer, out)

	t.Setenv("ST_DEBUG_PATH", "/no/such/place:"+directory)
	out, _, _ = invoke(nil, "-e", object, "--debug-files")
	assert.True(t, strings.HasSuffix(out, "missing\tdebug\t/no/such/place/x.debug\nused\tdebug\t"+debug+"\n"), out)
}
