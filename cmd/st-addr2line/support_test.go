package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func run(arguments []string, in io.Reader, out, messages io.Writer) int {
	return runAs(ownName, arguments, in, out, messages)
}

func invokeAs(name, input string, arguments ...string) (out, messages string, exitStatus int) {
	var stdout, stderr strings.Builder
	exitStatus = runAs(name, arguments, strings.NewReader(input), &stdout, &stderr)
	return stdout.String(), stderr.String(), exitStatus
}

func execute(t *testing.T, command ...string) {
	output, err := exec.Command(command[0], command[1:]...).CombinedOutput()
	require.NoError(t, err, "%s", output)
}

// functions are of 12 bytes each. The line of a place is the function's first plus the offset.
const functions = `
	.file 1 "/src/p.c"
	.macro step line
	.loc 1 \line
	nop
	.balign 4
	.endm
	.macro function name, line
	.type \name,%function
\name:	step \line
	step \line+4
	step \line+8
	.size \name,.-\name
	.endm
	.text
	.globl _start, call, add, _ZN1a1bEi, _ZN4core3fmt17h0123456789abcdefE
	function _start, 100
	function call, 200
	function add, 300
	function _ZN1a1bEi, 400
	function _ZN4core3fmt17h0123456789abcdefE, 500
	function hidden, 600
	.data
	.type _ZN1a5countE,%object
_ZN1a5countE: .skip 8
	.size _ZN1a5countE,8
	.skip 8
`

// link makes a program of assembly sources, with its code at 0x11000 and its data at 0x20000.
func link(t *testing.T, path, buildID string, sources ...string) string {
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
	command := []string{"gcc", "-nostdlib", "-static", "-Wl,-Ttext-segment=0x10000,-Ttext=0x11000,-Tdata=0x20000,--build-id=0x" + buildID, "-o", path}
	for _, source := range sources {
		name := filepath.Join(t.TempDir(), "part.s")
		require.NoError(t, os.WriteFile(name, []byte(source), 0o600))
		command = append(command, name)
	}
	execute(t, command...)
	return path
}

func linkFunctions(t *testing.T) string { return link(t, t.TempDir()+"/p", "abcdef", functions) }
