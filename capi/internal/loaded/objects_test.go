package loaded

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"

	"libstuwx/core"
	"libstuwx/internal/hostelf"
)

func TestAMissingFileIsSoughtEverMoreRarely(t *testing.T) {
	tries := 0
	options := func() core.Options { tries++; return core.Options{} }
	m := Module{Path: filepath.Join(t.TempDir(), "gone.so"), Identity: 1, Segments: []hostelf.Segment{{Type: hostelf.Load}}}
	var set Set
	for range 100 {
		assert.Nil(t, set.Object(&m, options))
	}
	assert.Equal(t, 8, tries, "after 0, 1, 2, 4, 8, 16, 32 and 64 misses")

	m.Stamp++
	set.Object(&m, options)
	assert.Equal(t, 9, tries, "a new file is tried at once")
}
