package modules

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"libstuwx/internal/hostelf"
)

func TestIsCode(t *testing.T) {
	m := Module{Segments: []hostelf.Segment{
		{Type: hostelf.Load, Flags: hostelf.Read, Vaddr: 0, Memsz: 0x1000},
		{Type: hostelf.Load, Flags: hostelf.Read | hostelf.Execute, Vaddr: 0x1000, Memsz: 0x100},
	}}
	assert.True(t, m.IsCode(0x1000, 0x100))
	assert.False(t, m.IsCode(0x1000, 0x101))
	assert.False(t, m.IsCode(0xfff, 2))
	assert.False(t, m.IsCode(0x1010, ^uint64(0)))
}
