package mapping

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/core/status"
)

func opened(t *testing.T, contents string) (*File, string) {
	path := filepath.Join(t.TempDir(), "file")
	require.NoError(t, os.WriteFile(path, []byte(contents), 0o600))
	file, err := Open(path)
	require.NoError(t, err)
	t.Cleanup(file.Close)
	return file, path
}

func TestBothWaysMapTheFileAndUnmapIt(t *testing.T) {
	_, path := opened(t, "contents")
	mappings := func() int {
		maps, err := os.ReadFile("/proc/self/maps")
		require.NoError(t, err)
		return strings.Count(string(maps), path)
	}
	for _, systemCalls := range []bool{false, true} {
		before := mappings()
		file, err := (&Set{SystemCalls: systemCalls}).Open(path)
		require.NoError(t, err)
		assert.Equal(t, systemCalls, file.reader == nil, "package mmap maps unless it is told not to")
		assert.Equal(t, "contents", string(file.Data))
		assert.Equal(t, before+1, mappings())
		file.Close()
		assert.Equal(t, before, mappings())
	}
}

func TestOnlyRegularFilesOpen(t *testing.T) {
	fifo := filepath.Join(t.TempDir(), "fifo")
	require.NoError(t, syscall.Mkfifo(fifo, 0o600))
	for path, want := range map[string]status.Code{
		fifo: status.File, t.TempDir(): status.File, "/dev/null": status.File,
		fifo + ".absent": status.Code(syscall.ENOENT), strings.Repeat("a/", 3000): status.FileNameLength,
	} {
		_, err := Open(path)
		assert.Equal(t, want, status.Of(err), "%.40s", path)
	}
}

func TestAFileThatCannotBeMappedIsRead(t *testing.T) {
	const path = "/sys/devices/system/cpu/online"
	want, err := os.ReadFile(path)
	if err != nil {
		t.Skip("no sysfs, whose files cannot be mapped")
	}
	file, err := Open(path)
	require.NoError(t, err)
	defer file.Close()
	assert.Equal(t, want, file.Data)
}

func TestCheckFailsOnlyIfTheMappedBytesChanged(t *testing.T) {
	file, path := opened(t, "old")
	_, other := opened(t, "replacement")
	require.NoError(t, os.Rename(other, path))
	assert.NoError(t, file.Check())
	require.NoError(t, os.Remove(path))
	assert.NoError(t, file.Check())
	assert.Equal(t, "old", string(file.Data))

	file, path = opened(t, "old")
	require.NoError(t, os.WriteFile(path, []byte("rewritten"), 0o600))
	assert.Equal(t, status.ObjectInvalid, status.Of(file.Check()))
}

func TestAbsoluteKeepsDotDot(t *testing.T) {
	t.Chdir("/usr")
	assert.Equal(t, "/usr/lib/../x", Absolute("./lib/../x"))
}

func TestASetChecksItsLastFileToo(t *testing.T) {
	const count = 20
	var set Set
	defer set.Close()
	var path string
	for range count {
		path = filepath.Join(t.TempDir(), "part.dwo")
		require.NoError(t, os.WriteFile(path, []byte("contents"), 0o600))
		file, err := set.Open(path)
		require.NoError(t, err)
		set.Add(file)
	}
	checked, err := set.Check()
	require.NoError(t, err)
	assert.Equal(t, count, checked)

	require.NoError(t, os.WriteFile(path, []byte("other contents"), 0o600))
	_, err = set.Check()
	assert.Equal(t, status.ObjectInvalid, status.Of(err))
}
