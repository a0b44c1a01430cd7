package options

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestParse(t *testing.T) {
	for arguments, want := range map[string]string{
		"x -fe a y":               `true false "a" "" [x y] <nil>`,
		"-Cea --f":                `true true "a" "" [] <nil>`,
		"--exe=a --ex b -- -f -":  `false false "b" "" [-f -] <nil>`,
		"--demangle rust":         `false true "" "" [rust] <nil>`,
		"--dem=rust":              `false true "" "rust" [] <nil>`,
		"--fil":                   `false false "" "" [] unknown or ambiguous option --fil`,
		"--file=a":                `false false "a" "" [] <nil>`,
		"-fx -C":                  `true false "" "" [] unknown option -x`,
		"-e":                      `false false "" "" [] option --exe needs a value`,
		"--functions=yes":         `false false "" "" [] option --functions takes no value`,
		"--=a":                    `false false "" "" [] unknown or ambiguous option --`,
		"--files=a --functions x": `true false "a" "" [x] <nil>`,
	} {
		var functions, demangle bool
		var file, style string
		operands, err := Parse(append([]Option{
			{Letters: "f", Name: "functions", Flag: &functions},
			{Letters: "e", Name: "exe", Take: Store(&file)},
			{Letters: "C", Name: "demangle", Flag: &demangle, Take: Store(&style)},
		}, Yielding([]Option{{Name: "file", Take: Store(&file)}, {Name: "files", Take: Store(&file)}})...), strings.Fields(arguments))
		assert.Equal(t, want, fmt.Sprintf("%v %v %q %q %v %v", functions, demangle, file, style, operands, err), arguments)
	}
}

func TestExpandFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"outer": "\ufeff-e 'a b'\r\n@inner \"c\\\"'\"d e\\ f ''\n", "inner": " -f\t@empty", "empty": " \n", "self": "@self",
	} {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	}
	expanded, err := ExpandFiles([]string{"0", "@outer", "@absent", "@"})
	require.NoError(t, err)
	assert.Equal(t, []string{"0", "-e", "a b", "-f", `c"'d`, "e f", "", "@absent", "@"}, expanded)
	for argument, why := range map[string]string{"@self": "nested too deeply", "@.": "is a directory"} {
		_, err = ExpandFiles([]string{argument})
		assert.ErrorContains(t, err, why)
	}
}
