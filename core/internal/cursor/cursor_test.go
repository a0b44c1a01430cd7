package cursor

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestIntegersInBothOrders(t *testing.T) {
	data := []byte{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}
	little, big := At(data, 0, false), At(data, 0, true)
	assert.Equal(t, []uint64{0x0201, 0x0a09080706050403, 0x0b}, []uint64{little.Uint(2), little.U64(), little.Uint(1)})
	assert.Equal(t, []uint64{0x0102030405060708, 0x090a0b}, []uint64{big.U64(), big.Uint(3)})
	assert.False(t, little.Failed() || big.Failed())
}

func TestLEB128ExamplesOfTheDWARFStandard(t *testing.T) {
	c := At([]byte{0x7f, 0x80, 0x01, 0xb9, 0x64, 0x7e, 0xff, 0x00, 0x80, 0x7f, 0xff, 0x7e}, 0, false)
	assert.Equal(t, []uint64{127, 128, 12857}, []uint64{c.ULEB(), c.ULEB(), c.ULEB()})
	assert.Equal(t, []int64{-2, 127, -128, -129}, []int64{c.SLEB(), c.SLEB(), c.SLEB(), c.SLEB()})
}

func TestAFailureLasts(t *testing.T) {
	for name, overrun := range map[string]func(*Cursor){
		"integer": func(c *Cursor) { c.U32() },
		"LEB128":  func(c *Cursor) { c.ULEB() },
		"string":  func(c *Cursor) { c.CString() },
		"bytes":   func(c *Cursor) { c.Bytes(1 << 63) },
		"seek":    func(c *Cursor) { c.Seek(4) },
	} {
		c := At([]byte{0x81, 0x82, 0x83}, 0, false)
		overrun(&c)
		c.Seek(0)
		assert.Zero(t, c.U8(), name)
		assert.True(t, c.Failed(), name)
	}
}

func TestStringsAreLimited(t *testing.T) {
	table := []byte(strings.Repeat("x", MaxString+1) + "\x00")
	_, ok := StringAt(table, 0)
	assert.False(t, ok)
	text, _ := StringAt(table, 1)
	assert.Len(t, text, MaxString)
}
