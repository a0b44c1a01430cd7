package modules

import (
	"debug/elf"
	"testing"

	"github.com/stretchr/testify/assert"
)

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
