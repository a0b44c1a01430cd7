//go:build peers

package names

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func lines(t *testing.T, input []string, command ...string) []string {
	run := exec.Command(command[0], command[1:]...)
	run.Stdin = strings.NewReader(strings.Join(input, "\n") + "\n")
	output, err := run.Output()
	require.NoError(t, err, command)
	return strings.Split(strings.TrimSuffix(string(output), "\n"), "\n")
}

// functionsOf returns the distinct names of a file's functions that begin with prefix.
func functionsOf(t *testing.T, file, prefix string) (names []string) {
	for _, line := range lines(t, nil, "nm", "--format=posix", "--no-sort", file) {
		if fields := strings.Fields(line); len(fields) > 1 && strings.Contains("TtWi", fields[1]) && strings.HasPrefix(fields[0], prefix) {
			names = append(names, fields[0])
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// The matters of spelling.
var (
	// A suffix: GNU writes [clone .cold] in C++ and nothing in Rust, and LLVM writes (.cold).
	suffixSpelling = regexp.MustCompile(`( \[clone [^]]*\])+$| \(\.[^)]*\)$`)
	// The number of a lambda or unnamed type: {lambda(int)#2} or 'lambda0'(int).
	numberSpelling = regexp.MustCompile(`\{lambda|'lambda\d*'|\{unnamed type|'unnamed\d*'`)
	// Blanks, as in > > or >>, and the names of nullptr's type.
	wordSpelling = strings.NewReplacer(" ", "", "decltype(nullptr)", "std::nullptr_t")
	lambdaNumber = regexp.MustCompile(`#\d+\}`)
)

func apartFromSpelling(text string) string {
	if strings.HasSuffix(text, "]") || strings.Contains(text, " (.") {
		text = suffixSpelling.ReplaceAllString(text, "")
	}
	if strings.Contains(text, "lambda") || strings.Contains(text, "unnamed") {
		text = lambdaNumber.ReplaceAllString(numberSpelling.ReplaceAllString(text, "#"), "")
	}
	return wordSpelling.Replace(text)
}

// compareWithBoth wants GNU's very text wherever LLVM's differs from it in spelling alone.
func compareWithBoth(t *testing.T, names []string, least int) {
	gnu := lines(t, names, "c++filt", "--no-verbose", "--no-recurse-limit")
	llvm := lines(t, names, "llvm-cxxfilt-22")
	agreed := 0
	for i, name := range names {
		text, ok := Demangle(name, full)
		if gnu[i] != name && apartFromSpelling(gnu[i]) == apartFromSpelling(llvm[i]) {
			assert.Equal(t, gnu[i], text, name)
			agreed++
		} else if gnu[i] != name && llvm[i] != name {
			assert.True(t, ok, "both peers read %s", name)
		}
	}
	assert.GreaterOrEqual(t, agreed, least)
	t.Logf("the peers agree on %d of %d names", agreed, len(names))
}

func TestRustCompilerAgreesWithBothPeers(t *testing.T) {
	libraries, _ := filepath.Glob(lines(t, nil, "rustc", "--print", "sysroot")[0] + "/lib/librustc_driver-*.so")
	var names []string
	if len(libraries) > 0 {
		names = functionsOf(t, libraries[0], "_R")
	}
	if len(names) == 0 {
		t.Skip("skipped: rustc's own library has no symbols of the v0 scheme")
	}
	compareWithBoth(t, names, len(names)*9/10)
}

func TestModernCxxAgreesWithBothPeers(t *testing.T) {
	for _, compiler := range []string{"g++", "clang++-22"} {
		t.Run(compiler, func(t *testing.T) {
			t.Parallel()
			object := filepath.Join(t.TempDir(), "modern.o")
			lines(t, nil, compiler, "-std=c++20", "-w", "-c", "-o", object, "testdata/modern.cc")
			compareWithBoth(t, functionsOf(t, object, "_Z"), 800)
		})
	}
}

// LLVM reads Rust's older names as C++, so GNU is the only peer.
func TestOlderRustAgreesWithGNU(t *testing.T) {
	program := filepath.Join(t.TempDir(), "words")
	lines(t, nil, "rustc", "-o", program, "../../../ctests/peers/testdata/words.rs")
	names := functionsOf(t, program, legacyPrefix)
	if len(names) == 0 {
		t.Skip("skipped: this rustc does not use the older scheme")
	}
	for i, want := range lines(t, names, "c++filt", "--no-verbose") {
		text, _ := Demangle(names[i], full)
		assert.Equal(t, want, text, names[i])
	}
	t.Logf("%d names agree", len(names))
}
