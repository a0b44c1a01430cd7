package loaded

import (
	"debug/elf"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestMappedPath(t *testing.T) {
	const maps = "1000-2000 r--p 00000000 fe:00 12     /opt/my tools/lib a.so\n" +
		"2000-3000 rw-p 00000000 00:00 0      [heap]\n" +
		"3000-4000 r-xp 00001000 fe:00 13     /lib/b.so"
	for address, want := range map[uint64]string{
		0xfff: "", 0x1000: "/opt/my tools/lib a.so", 0x1fff: "/opt/my tools/lib a.so", 0x2000: "", 0x3800: "/lib/b.so", 0x4000: "",
	} {
		assert.Equal(t, want, mappedPath(maps, address), "%#x", address)
	}
}

func TestIsCode(t *testing.T) {
	m := Module{Segments: []elf.Prog64{
		{Type: uint32(elf.PT_LOAD), Flags: uint32(elf.PF_R), Vaddr: 0, Memsz: 0x1000},
		{Type: uint32(elf.PT_LOAD), Flags: uint32(elf.PF_R | elf.PF_X), Vaddr: 0x1000, Memsz: 0x100},
	}}
	assert.True(t, m.IsCode(0x1000, 0x100))
	assert.False(t, m.IsCode(0x1000, 0x101))
	assert.False(t, m.IsCode(0xfff, 2))
	assert.False(t, m.IsCode(0x1010, ^uint64(0)))
}
