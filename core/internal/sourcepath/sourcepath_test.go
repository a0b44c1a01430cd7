package sourcepath

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestJoin(t *testing.T) {
	for want, pieces := range map[string][3]string{
		"/build/src/a.c":      {"/build", "src", "a.c"},
		"/src/a.c":            {"/build/", "/src", "a.c"},
		"./lib/a.c":           {"./lib", "./lib", "a.c"},
		"../lib/../lib/a.c":   {"../lib", "../lib", "a.c"},
		"/build/a:b.c":        {"/build", "", "a:b.c"},
		"/build/1:/a.c":       {"/build", "1:", "a.c"},
		`D:\src/a.c`:          {`C:\build`, `D:\src`, "a.c"},
		`d:/src/a.c`:          {`C:\build`, `src`, "d:/src/a.c"},
		`D:/a.c`:              {`C:\build`, `D:`, "a.c"},
		`C:\a.c`:              {`C:\`, "", "a.c"},
		`C:\build/..\src/a.c`: {`C:\build`, `..\src`, "a.c"},
		`\\host\share/a.c`:    {`C:\build`, `\\host\share`, "a.c"},
		`\\?\C:\a.c`:          {`/build`, "", `\\?\C:\a.c`},
		`\src/a.c`:            {`C:\build`, `\src`, "a.c"},
		`.\lib/a.c`:           {".", `.\lib`, "a.c"},
	} {
		assert.Equal(t, want, string(Join(nil, pieces)))
	}
}

func TestEndsIn(t *testing.T) {
	for _, ending := range []string{"a.c", "./a.c", `lib\a.c`, "src/lib/a.c", `D:\src\lib\a.c`} {
		assert.True(t, EndsIn(`D:\src\old\..\lib/a.c`, ending), ending)
	}
	for _, ending := range []string{".c", "ib/a.c", "/lib/a.c", "old/lib/a.c"} {
		assert.False(t, EndsIn(`D:\src\old\..\lib/a.c`, ending), ending)
	}
}
