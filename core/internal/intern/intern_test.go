package intern

import (
	"strconv"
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
