package procmaps

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestFind(t *testing.T) {
	const maps = `1000-2000 r-xp 00003000 fe:00 12                         /opt/my app/a\012b
2000-3000 rw-p 00004000 fe:00 12                         /opt/data
3000-4000 rw-p 00000000 00:00 0 
4000-5000 rw-p 00000000 00:00 0                          [heap]
7000-8000 r-xp 00000000 00:00 0                          [vdso]
`
	code, _ := Find(maps, 0x1fff)
	assert.Equal(t, Mapping{Start: 0x1000, End: 0x2000, FileOffset: 0x3000, Path: "/opt/my app/a\nb"}, code)
	bss, _ := Find(maps, 0x3800)
	assert.Equal(t, "/opt/data", bss.Path)
	for _, address := range []uint64{0, 0x4000, 0x6000, 0x7000} {
		_, ok := Find(maps, address)
		assert.False(t, ok, "%#x", address)
	}
}
