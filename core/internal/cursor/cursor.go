// Package cursor reads integers and strings in place. A read past the end gives zero and marks
// the cursor failed for good, so a decoder reads straight through and checks once.
package cursor

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"unsafe"
)

// Cursor is a position in some bytes of a known byte order.
type Cursor struct {
	Data   []byte
	Pos    int
	Big    bool
	failed bool
}

// At returns a cursor at offset in data. It has failed already if offset lies outside.
func At(data []byte, offset uint64, big bool) Cursor {
	c := Cursor{Data: data, Big: big}
	c.Seek(offset)
	return c
}

// Failed reports whether any read went past the end.
func (c *Cursor) Failed() bool { return c.failed }

// Fail marks the cursor failed and moves it to the end.
func (c *Cursor) Fail() { c.Pos, c.failed = len(c.Data), true }

// Left returns the number of unread bytes.
func (c *Cursor) Left() int { return len(c.Data) - c.Pos }

// Seek moves to offset.
func (c *Cursor) Seek(offset uint64) {
	if offset > uint64(len(c.Data)) || c.failed {
		c.Fail()
		return
	}
	c.Pos = int(offset)
}

// Skip passes over n bytes.
func (c *Cursor) Skip(n uint64) {
	if n > uint64(c.Left()) {
		c.Fail()
		return
	}
	c.Pos += int(n)
}

// Bytes returns the next n bytes without copying them.
func (c *Cursor) Bytes(n uint64) []byte {
	start := c.Pos
	if c.Skip(n); c.failed {
		return nil
	}
	return c.Data[start:c.Pos:c.Pos]
}

// U8 reads a byte.
func (c *Cursor) U8() uint8 {
	if uint(c.Pos) >= uint(len(c.Data)) {
		c.failed = true
		return 0
	}
	c.Pos++
	return c.Data[c.Pos-1]
}

// U16 reads two bytes.
func (c *Cursor) U16() uint16 { return uint16(c.Uint(2)) }

// U32 reads four bytes.
func (c *Cursor) U32() uint32 { return uint32(c.Uint(4)) }

// U64 reads eight bytes.
func (c *Cursor) U64() uint64 { return c.Uint(8) }

// Uint reads an unsigned integer of size bytes, from 1 to 8.
func (c *Cursor) Uint(size int) uint64 {
	var word uint64
	switch rest := c.Data[c.Pos:]; {
	case uint(size-1) > 7 || size > len(rest):
		c.Fail()
		return 0
	case len(rest) >= 8:
		word = binary.LittleEndian.Uint64(rest)
	default:
		var padded [8]byte
		copy(padded[:], rest)
		word = binary.LittleEndian.Uint64(padded[:])
	}
	c.Pos += size
	unused := uint(64-8*size) & 63
	if c.Big {
		return bits.ReverseBytes64(word) >> unused
	}
	return word << unused >> unused
}

// ULEB reads an unsigned LEB128 number. Bits past the 64th are dropped.
func (c *Cursor) ULEB() uint64 {
	value, _ := c.leb()
	return value
}

// SLEB reads a signed LEB128 number.
func (c *Cursor) SLEB() int64 {
	value, width := c.leb()
	if width >= 64 {
		return int64(value)
	}
	return int64(value<<(64-width)) >> (64 - width)
}

func (c *Cursor) leb() (value uint64, width uint) {
	for i, b := range c.Data[c.Pos:] {
		value |= uint64(b&0x7f) << width
		width += 7
		if b < 0x80 {
			c.Pos += i + 1
			return value, width
		}
	}
	c.Fail()
	return 0, 64
}

// CString reads a NUL-terminated string. The result shares the cursor's bytes.
func (c *Cursor) CString() string {
	text, ok := StringAt(c.Data, uint64(c.Pos))
	if !ok {
		c.Fail()
		return ""
	}
	c.Pos += len(text) + 1
	return text
}

// MaxString is the length of the longest name or path that is read.
const MaxString = 1 << 20

// StringAt returns the NUL-terminated string at offset in table, sharing its bytes.
func StringAt(table []byte, offset uint64) (string, bool) {
	if offset >= uint64(len(table)) {
		return "", false
	}
	rest := table[offset:]
	length := bytes.IndexByte(rest[:min(len(rest), MaxString+1)], 0)
	if length < 0 {
		return "", false
	}
	return unsafe.String(&rest[0], length), true
}

// Slice returns size bytes of data from offset, if all of them are there.
func Slice(data []byte, offset, size uint64) ([]byte, bool) {
	if offset > uint64(len(data)) || size > uint64(len(data))-offset {
		return nil, false
	}
	return data[offset : offset+size : offset+size], true
}
