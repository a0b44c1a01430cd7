// Package inflate expands zlib and gzip data straight into a buffer, and zlib only as far as it is
// asked to. Streaming decoders copy through a window, and take several times as long.
package inflate

import (
	"encoding/binary"
	"errors"

	"libstuwx/internal/decompress/lz"
)

var errHeader = errors.New("not a zlib stream")

// Decoder is a stream being expanded.
type Decoder struct {
	in, out     []byte
	read, wrote int // read may pass the end of in, as if zeros followed
	size        int
	bits        uint64
	bitCount    uint
	lastBlock   bool
	accelerated bool
	sum         uint32
	literals    [literalTableSize]entry
	distances   [distanceTableSize]entry
}

// Start prepares to expand a zlib stream into out, which is lz.Slack bytes longer than the result.
func (d *Decoder) Start(stream, out []byte) error {
	const headerSize, presetDictionary = 2, 0x20
	if len(stream) < headerSize || stream[0]&0x0f != methodDeflate || stream[1]&presetDictionary != 0 ||
		binary.BigEndian.Uint16(stream)%31 != 0 {
		return errHeader
	}
	d.start(stream[headerSize:], out)
	d.sum = 1
	return nil
}

const methodDeflate = 8

func (d *Decoder) start(blocks, out []byte) {
	d.in, d.out, d.size, d.accelerated = blocks, out, len(out)-lz.Slack, lz.CanAccelerate()
	d.read, d.wrote, d.bits, d.bitCount, d.lastBlock = 0, 0, 0, 0, false
}

// Expand decodes blocks until want bytes are there, and returns how many there are. The call that
// gives the last byte also verifies the checksum.
func (d *Decoder) Expand(want int) (int, error) {
	for !d.lastBlock && (d.wrote < want || d.wrote == d.size) {
		before := d.wrote
		if err := d.block(); err != nil {
			return before, err
		}
		d.sum = adler32(d.sum, d.out[before:d.wrote], d.accelerated)
	}
	switch trailer := d.in[d.consumed():]; {
	case !d.lastBlock:
	case d.wrote != d.size:
		return d.wrote, lz.ErrSize
	case len(trailer) < 4 || binary.BigEndian.Uint32(trailer) != d.sum:
		return 0, lz.ErrChecksum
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
	case d.consumed() > len(d.in):
		return lz.ErrCorrupt
	case d.wrote > d.size:
		return lz.ErrSize
	case !ok:
		return lz.ErrCorrupt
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
