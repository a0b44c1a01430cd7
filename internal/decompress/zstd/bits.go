package zstd

import (
	"encoding/binary"
	"math/bits"
	"unsafe"
)

// backwardBits reads a stream of bits from its end to its start. Positions count bits from the start
// of the whole input, where more than a word of headers lies before any stream.
type backwardBits struct {
	in              unsafe.Pointer
	position, start int
}

// wordBits is how many bits of a word are always there to use.
const wordBits = 57

// backward returns the stream in[start:end], whose last set bit marks its end.
func backward(in []byte, start, end int) (b backwardBits, ok bool) {
	if start < 8 || end <= start || end > len(in) || in[end-1] == 0 {
		return b, false
	}
	return backwardBits{unsafe.Pointer(&in[0]), 8*(end-1) + bits.Len8(in[end-1]) - 1, 8 * start}, true
}

// wordBelow returns the bits below a position that is not before the stream's start, from the top.
func wordBelow(in unsafe.Pointer, position int) uint64 {
	return binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(in, (position+7)>>3-8))[:]) << (-position & 7)
}

// top returns the top count bits of word.
func top(word uint64, count uint8) uint32 { return uint32(word >> 1 >> (^count & 63)) }

// take gives anything once the stream is overrun.
func (b *backwardBits) take(count uint8) uint32 {
	word := wordBelow(b.in, max(b.position, b.start))
	b.position -= int(count)
	return top(word, count)
}

func (b *backwardBits) overrun() bool { return b.position < b.start }

// forwardBits reads the bits of a table's description, from the lowest of each byte.
type forwardBits struct {
	in       []byte
	position int
}

func (b *forwardBits) peek(count int) int {
	r := input{b.in, b.position / 8}
	return int(r.number(3)) >> (b.position % 8) & (1<<count - 1)
}

func (b *forwardBits) take(count int) int {
	value := b.peek(count)
	b.position += count
	return value
}
