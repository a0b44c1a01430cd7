package idle

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAppendKeepsEveryValue(t *testing.T) {
	var buffer, want []int
	for i := range 300_000 {
		buffer, want = Append(buffer, i), append(want, i)
	}
	assert.True(t, slices.Equal(want, buffer))
}

func TestDiscardSparesWhatSharesAPageWithTheBuffer(t *testing.T) {
	const start, end = 100, 1<<20 + 100
	memory := slices.Repeat([]byte{1}, end+100)
	Discard(memory[start:end:end])
	require.Zero(t, memory[end/2])
	assert.NotContains(t, memory[:start], byte(0))
	assert.NotContains(t, memory[end:], byte(0))
}
