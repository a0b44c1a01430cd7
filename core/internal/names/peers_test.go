//go:build peers

package names

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLibstdcxxAgreesWithGNU(t *testing.T) {
	libraries, _ := filepath.Glob("/usr/lib/*/debug/libstdc++.so.6")
	require.NotEmpty(t, libraries, "libstdc++6-12-dbg is not installed")
	listing, err := exec.Command("nm", "--format=just-symbols", libraries[0]).Output()
	require.NoError(t, err)
	filter := exec.Command("c++filt", "-i")
	filter.Stdin = strings.NewReader(string(listing))
	output, err := filter.Output()
	require.NoError(t, err)

	readings, compared := strings.Split(string(output), "\n"), 0
	for i, name := range strings.Split(string(listing), "\n") {
		// Where a lambda of call_once is a template argument, GNU mixes up the two templates' parameters.
		if strings.Contains(name, "IZSt9call_once") {
			continue
		}
		if text, _ := Demangle(name, full); readings[i] != name {
			assert.Equal(t, readings[i], text, name)
			compared++
		}
	}
	assert.Greater(t, compared, 5000)
	t.Logf("%d names agree", compared)
}
