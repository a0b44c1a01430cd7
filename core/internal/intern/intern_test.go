package intern

import (
	"strconv"
	"strings"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	"libstuwx/core/internal/arena"
)

func TestEachTextHasOneEntryAsTheTableGrows(t *testing.T) {
	var a arena.Arena
	defer a.Release()
	var table Table[int]
	for round := range 2 {
		for i := range 5000 {
			text := strconv.Itoa(i)
			entry := table.Get(&a, text)
			require.Equal(t, text+"\x00", unsafe.String(unsafe.StringData(entry.Text), len(text)+1))
			require.Equal(t, round*i, entry.Value)
			entry.Value = i
		}
	}
}

func TestSlotGivesBackWhatWasStored(t *testing.T) {
	var a arena.Arena
	defer a.Release()
	var slot Slot[int]
	require.Nil(t, slot.Load())
	require.Empty(t, slot.Text())
	for length, shown := range map[int]int{0: 0, 1: 1, 65534: 65534, 65535: 0, 1 << 20: 0} {
		entry := New[int](&a, strings.Repeat("x", length))
		slot.Store(entry)
		require.Same(t, entry, slot.Load())
		require.Equal(t, entry.Text[:shown], slot.Text())
	}
}
