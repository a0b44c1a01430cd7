package arena

import (
	"syscall"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAllocationsAreZeroedAlignedAndApart(t *testing.T) {
	var a Arena
	defer a.Release()
	var all [][]byte
	for size := 1; size < 3*hugePage; size += size/3 + 1 {
		block := Make[byte](&a, size)
		require.Zero(t, uintptr(unsafe.Pointer(&block[0]))%alignment)
		require.Equal(t, [2]byte{}, [2]byte{block[0], block[size-1]})
		block[0], block[size-1] = byte(len(all)+1), byte(len(all)+1)
		all = append(all, block)
	}
	for i, block := range all {
		assert.Equal(t, [2]byte{byte(i + 1), byte(i + 1)}, [2]byte{block[0], block[len(block)-1]})
	}
}

func TestStringIsAlsoACString(t *testing.T) {
	var a Arena
	defer a.Release()
	text := a.String("1234", "5678")
	a.String("next")
	assert.Equal(t, "12345678\x00", unsafe.String(unsafe.StringData(text), len(text)+1))
}

func TestReleaseUnmaps(t *testing.T) {
	var a Arena
	page := uintptr(unsafe.Pointer(New[int](&a))) &^ uintptr(syscall.Getpagesize()-1)
	sync := func() syscall.Errno {
		_, _, errno := syscall.RawSyscall(syscall.SYS_MSYNC, page, 1, syscall.MS_ASYNC)
		return errno
	}
	require.Zero(t, sync())
	a.Release()
	assert.Equal(t, syscall.ENOMEM, sync())
}

func TestRefusalPanicsWithTheErrno(t *testing.T) {
	var a Arena
	assert.PanicsWithValue(t, syscall.ENOMEM, func() { Make[byte](&a, 1<<60) })
}
