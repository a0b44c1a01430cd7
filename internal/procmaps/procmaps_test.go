package procmaps

import (
	"os"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

func TestParse(t *testing.T) {
	maps := Parse(`1000-2000 r-xp 00003000 fe:00 12                         /opt/my app/a\012b
2000-3000 rw-s 00004000 103:1a3 13                       /opt/data (deleted)
3000-4000 rw-p 00000000 00:00 0 
7000-8000 r-xp 00000000 00:00 0                          [vdso]`)
	assert.Equal(t, Maps{
		{Start: 0x1000, End: 0x2000, FileOffset: 0x3000, Device: 0xfe00, Inode: 12, Executable: true, Path: "/opt/my app/a\nb"},
		{Start: 0x2000, End: 0x3000, FileOffset: 0x4000, Device: unix.Mkdev(0x103, 0x1a3), Inode: 13, Shared: true, Path: "/opt/data (deleted)"},
		{Start: 0x3000, End: 0x4000},
		{Start: 0x7000, End: 0x8000, Executable: true, Path: VDSO},
	}, maps)
	for address, want := range map[uint64]*Mapping{0xfff: nil, 0x1000: &maps[0], 0x1fff: &maps[0], 0x2000: &maps[1], 0x4000: nil, 0x8000: nil} {
		assert.Equal(t, want, maps.At(address), "%#x", address)
	}
}

var marker = [...]byte{'m', 'a', 'r', 'k'}

func TestOwnProcess(t *testing.T) {
	program, err := os.Executable()
	require.NoError(t, err)
	maps, task, err := Task(0).Maps()
	require.NoError(t, err)
	address := uint64(uintptr(unsafe.Pointer(&marker)))
	assert.Equal(t, program, maps.At(address).Path)

	var read [4]byte
	assert.Equal(t, 4, task.Read(address, read[:]))
	assert.Equal(t, marker, read)
	assert.Zero(t, task.Read(8, read[:]))

	threads, err := task.Threads()
	require.NoError(t, err)
	assert.Equal(t, Task(os.Getpid()), threads[0])
}
