package section

import (
	"bytes"
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestProducesOnlyWhatIsWantedAndKeepsWhatPrecedesAFailure(t *testing.T) {
	const size, broken = 4 * step, 2*step + 5
	failure, buffer := errors.New("broken"), bytes.Repeat([]byte("abcdefg\x00"), size/8)
	d := Produced(size, func(want int) ([]byte, int, error) {
		if want > broken {
			return buffer, broken, failure
		}
		return buffer, want, nil
	})
	assert.Len(t, d.Prefix(10), 10)
	text, _ := d.StringAt(9)
	assert.Equal(t, "bcdefg", text)
	assert.Len(t, d.All(), broken)
	assert.Equal(t, failure, d.Err())
}

func TestNilIsEmpty(t *testing.T) {
	var d *Data
	_, ok := d.StringAt(0)
	assert.False(t, ok)
	assert.Empty(t, d.All())
	assert.NoError(t, d.Err())
}
