// Package inflate expands a zlib stream straight into a buffer of its known size, and only as far
// as it is asked to. Streaming decoders copy through a window, and take several times as long.
//
// The stream's checksum is not verified, since its end is seldom reached.
package inflate

import (
	"encoding/binary"
	"errors"
)

// Slack is how many bytes past the expanded size the decoder may overwrite.
const Slack = 320

// MaxRatio is the most by which a deflate stream can expand.
const MaxRatio = 1032

var (
	errHeader  = errors.New("not a zlib stream")
	errCorrupt = errors.New("corrupt deflate stream")
	errSize    = errors.New("deflate stream is not of the stated size")
)

// Decoder is a stream being expanded. It holds no pointers but the two buffers.
type Decoder struct {
	in, out     []byte
	read, wrote int // read may pass the end of in, as if zeros followed
	size        int
	bits        uint64
	bitCount    uint
	lastBlock   bool
	literals    [literalTableSize]entry
	distances   [distanceTableSize]entry
}

// Start prepares to expand stream into out, which is Slack bytes longer than the result.
func (d *Decoder) Start(stream, out []byte) error {
	const methodDeflate, presetDictionary = 8, 0x20
	if len(stream) < 2 || stream[0]&0x0f != methodDeflate || stream[1]&presetDictionary != 0 ||
		binary.BigEndian.Uint16(stream)%31 != 0 {
		return errHeader
	}
	d.in, d.out, d.read, d.size = stream, out, 2, len(out)-Slack
	return nil
}

// Expand decodes blocks until want bytes are there, and returns how many good bytes there are.
func (d *Decoder) Expand(want int) (int, error) {
	for d.wrote < min(want, d.size) {
		good := d.wrote
		if d.lastBlock {
			return good, errSize
		}
		if err := d.block(); err != nil {
			return good, err
		}
	}
	return d.wrote, nil
}

func (d *Decoder) block() error {
	const stored, fixedCodes, dynamicCodes = 0, 1, 2
	d.lastBlock = d.take(1) == 1
	ok := false
	switch d.take(2) {
	case stored:
		ok = d.storedBlock()
	case fixedCodes:
		ok = d.setFixedCodes() && d.codedBlock()
	case dynamicCodes:
		ok = d.readCodes() && d.codedBlock()
	}
	switch {
	case d.wrote > d.size:
		return errSize
	case !ok || d.consumed() > len(d.in):
		return errCorrupt
	}
	return nil
}

func (d *Decoder) consumed() int { return d.read - int(d.bitCount/8) }

func (d *Decoder) storedBlock() bool {
	d.take(d.bitCount % 8)
	length, complement := d.take(16), d.take(16)
	start := d.consumed()
	end := start + int(length)
	if length != complement^0xffff || end > len(d.in) {
		return false
	}
	copy(d.out[d.wrote:], d.in[start:end])
	d.wrote += int(length)
	d.read, d.bits, d.bitCount = end, 0, 0
	return true
}

// take reads n bits, at most 56.
func (d *Decoder) take(n uint) uint {
	d.refill()
	value := uint(d.bits & (1<<n - 1))
	d.bits >>= n
	d.bitCount -= n
	return value
}

// refill leaves at least 56 bits in the buffer.
func (d *Decoder) refill() {
	d.bits |= d.wordAt(d.read) << d.bitCount
	d.read += int(63-d.bitCount) >> 3
	d.bitCount |= 56
}

func (d *Decoder) wordAt(offset int) uint64 {
	if offset+8 <= len(d.in) {
		return binary.LittleEndian.Uint64(d.in[offset:])
	}
	var padded [8]byte
	copy(padded[:], d.in[min(offset, len(d.in)):])
	return binary.LittleEndian.Uint64(padded[:])
}
