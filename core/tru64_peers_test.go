//go:build peers

package core_test

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core"
)

func openTru64Sample(t *testing.T) *core.Object {
	const path = "../../shared/samples/tru64/gettext"
	if _, err := os.Stat(path); err != nil {
		t.Skip("the Tru64 sample is absent: ", err)
	}
	return openTru64(t, path)
}

func binutilsLines(t *testing.T, input string, command ...string) []string {
	tool := exec.Command(command[0], command[1:]...)
	tool.Stdin = strings.NewReader(input)
	output, err := tool.Output()
	require.NoError(t, err, "%s must come from binutils-multiarch", command[0])
	return strings.Split(strings.TrimSuffix(string(output), "\n"), "\n")
}

func TestTru64SampleAgreesWithAddr2line(t *testing.T) {
	o := openTru64Sample(t)
	text, err := o.SectionRange(".text")
	require.NoError(t, err)
	var questions strings.Builder
	for address := text.Start; address < text.End; address += 4 {
		fmt.Fprintf(&questions, "%#x\n", address)
	}
	answers := binutilsLines(t, questions.String(), "addr2line", "-f", "-e", o.Name())
	require.Len(t, answers, int(text.Size()/2))
	var procedures, files, lines int
	for address := text.Start; address < text.End; address, answers = address+4, answers[2:] {
		ours := strings.Split(strings.TrimSuffix(tru64Place(o, address), "\n"), " ")
		file, line, _ := strings.Cut(answers[1], ":")
		for i, part := range []struct {
			theirs string
			count  *int
		}{{answers[0], &procedures}, {file, &files}, {line, &lines}} {
			// For a file without a name, GNU gives the first line of the procedure as the line.
			if known := part.theirs != "??" && part.theirs != "?" && part.theirs != "0"; known && (i == 0 || file != "??") {
				assert.Equal(t, part.theirs, ours[i], "%#x", address)
				*part.count++
			}
		}
	}
	t.Logf("of %d instructions, compared %d procedures, %d files and %d lines", text.Size()/4, procedures, files, lines)
	assert.Greater(t, min(procedures, files, lines), 2500)
}

func TestTru64SampleAgreesWithNm(t *testing.T) {
	o := openTru64Sample(t)
	locals, externals, err := o.SymbolCounts()
	require.NoError(t, err)
	var ours, theirs []string
	for symbol := range core.Symbol(locals + externals) {
		name, err := o.SymbolName(symbol)
		require.NoError(t, err)
		s, _ := o.SymbolInfo(symbol)
		ours = append(ours, fmt.Sprintf("%016x %t %s", s.Value, s.Undefined, name))
	}
	for _, line := range binutilsLines(t, "", "nm", "--debug-syms", "--no-sort", o.Name()) {
		value, letter, name := strings.ReplaceAll(line[:16], " ", "0"), line[17], line[19:]
		theirs = append(theirs, fmt.Sprintf("%s %t %s", value, letter == 'U', name))
	}
	require.Len(t, theirs, len(ours))
	assert.Equal(t, theirs[:externals], ours[locals:], "nm lists the externals first")
	assert.Equal(t, theirs[externals:], ours[:locals])
	t.Logf("compared %d symbols", len(ours))
}

// The compiler recorded each member's offset apart from its type, so the two check each other.
func TestTru64SampleMembersFillTheirStructs(t *testing.T) {
	const stMember, maxPadding = 9, 7
	o := openTru64Sample(t)
	locals, _, err := o.SymbolCounts()
	require.NoError(t, err)
	checked := 0
	for symbol := range core.Symbol(locals - 1) {
		member, _ := o.SymbolInfo(symbol)
		next, _ := o.SymbolInfo(symbol + 1)
		// Unions have equal offsets, and an enum's constants are no multiples of 8 apart.
		if member.Type != stMember || next.Type != stMember || next.Value <= member.Value || (next.Value|member.Value)%8 != 0 {
			continue
		}
		name, _ := o.SymbolName(symbol)
		size, err := o.SymbolSize(symbol)
		require.NoError(t, err, name)
		assert.LessOrEqual(t, (next.Value-member.Value)/8-size, uint64(maxPadding), name)
		checked++
	}
	t.Logf("checked %d members", checked)
	assert.Greater(t, checked, 400)
}

// The symbolic tables say which procedure holds each instruction, and so check .dynsym and .pdata.
func TestTru64SampleKeepsItsExportsWhenStripped(t *testing.T) {
	o := openTru64Sample(t)
	image := contentsOf(t, o.Name())
	clear(image[8:20]) // the place and size of the symbolic header
	stripped := must(core.OpenImage("stripped", image, core.Options{}))(t)
	defer func() { _ = stripped.Close() }()
	exported := binutilsLines(t, "", "nm", "--extern-only", "--format=just-symbols", o.Name())
	text := must(o.SectionRange(".text"))(t)
	named := 0
	for address := text.Start; address < text.End; address += 4 {
		want, _, err := o.FunctionAt(address)
		if err != nil {
			continue
		}
		if !slices.Contains(exported, want) {
			want = ""
		}
		got, _, _ := stripped.FunctionAt(address)
		require.Equal(t, want, got, "%#x", address)
		named += min(len(got), 1)
	}
	assert.Greater(t, named, 2000)
}
