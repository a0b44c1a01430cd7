// Package lz4 expands the LZ4 frame format, in which systemd has stored cores.
package lz4

import (
	"bytes"
	"encoding/binary"
	"unsafe"

	"libstuwx/internal/decompress/lz"
)

const magic = "\x04\x22\x4d\x18"

// The bits of a frame's first byte, and of a block's size.
const (
	hasDictionary    = 1 << 0
	hasChecksum      = 1 << 2
	hasSize          = 1 << 3
	hasBlockChecksum = 1 << 4
	isStored         = 1 << 31
)

// maxRatio is how much one byte can add to the length of a match.
const maxRatio = 255

// Is reports whether data begins like an LZ4 frame.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte(magic)) }

// reader goes through the frames. Past their end it gives zeros, and remembers that.
type reader struct {
	rest  []byte
	isCut bool
}

func (r *reader) take(size int) (taken []byte) {
	if size > len(r.rest) {
		size, r.isCut = len(r.rest), true
	}
	taken, r.rest = r.rest[:size], r.rest[size:]
	return taken
}

func (r *reader) word() uint32 {
	var word [4]byte
	copy(word[:], r.take(len(word)))
	return binary.LittleEndian.Uint32(word[:])
}

// frame calls block for each block of the next frame, and returns the frame's checksum if it has one.
func (r *reader) frame(block func(data []byte, isStored bool, most int) error) (sum uint32, hasSum bool, err error) {
	const version = 1
	if !Is(r.take(len(magic))) || len(r.rest) < 2 || r.rest[0]>>6 != version || r.rest[0]&hasDictionary != 0 {
		return 0, false, lz.ErrCorrupt
	}
	flags, most, headerSize := r.rest[0], 1<<(8+2*(r.rest[1]>>4&7)), 2
	if flags&hasSize != 0 {
		headerSize += 8
	}
	if header, check := r.take(headerSize), r.take(1); r.isCut || check[0] != byte(checksum(header)>>8) {
		return 0, false, lz.ErrCorrupt
	}
	for size := r.word(); size != 0 && !r.isCut; size = r.word() {
		data := r.take(int(size &^ isStored))
		if flags&hasBlockChecksum != 0 && r.word() != checksum(data) && !r.isCut {
			return 0, false, lz.ErrChecksum
		}
		if err := block(data, size&isStored != 0, most); err != nil {
			return 0, false, err
		}
	}
	if hasSum = flags&hasChecksum != 0; hasSum {
		sum = r.word()
	}
	if r.isCut {
		err = lz.ErrCorrupt
	}
	return sum, hasSum, err
}

// Bound returns a size that the expanded data does not exceed.
func Bound(packed []byte) (size uint64) {
	add := func(data []byte, _ bool, most int) error {
		size += min(uint64(most), maxRatio*uint64(len(data)))
		return nil
	}
	for r := (reader{rest: packed}); len(r.rest) > 0; {
		if _, _, err := r.frame(add); err != nil {
			break
		}
	}
	return size
}

// Expand writes the frames into out, which ends with lz.Slack spare bytes, and returns how much it wrote.
func Expand(packed, out []byte) (wrote int, err error) {
	out = out[:len(out)-lz.Slack]
	for r := (reader{rest: packed}); len(r.rest) > 0; {
		start := wrote
		sum, hasSum, err := r.frame(func(data []byte, isStored bool, most int) (err error) {
			before := wrote
			switch {
			case !isStored:
				wrote, err = expandBlock(data, out, wrote)
			case len(data) > len(out)-wrote:
				err = lz.ErrSize
			default:
				wrote += copy(out[wrote:], data)
			}
			if wrote-before > most {
				wrote, err = before, lz.ErrCorrupt
			}
			return err
		})
		if err != nil {
			return wrote, err
		} else if hasSum && sum != checksum(out[start:wrote]) {
			return wrote, lz.ErrChecksum
		}
	}
	return wrote, nil
}

// length adds the bytes that follow a nibble which is full.
func length(nibble byte, block []byte) (int, []byte) {
	total := int(nibble)
	for more := nibble == 15; more && len(block) > 0; block = block[1:] {
		total, more = total+int(block[0]), block[0] == 255
	}
	return total, block
}

// expandBlock writes from out[at] on. A match may reach back into the blocks before.
func expandBlock(block, out []byte, at int) (int, error) {
	const shortestMatch = 4
	for len(block) > 0 {
		token := block[0]
		literals, rest := length(token>>4, block[1:])
		if literals > len(rest) {
			break
		} else if literals > len(out)-at {
			return at, lz.ErrSize
		}
		if at, rest = at+copy(out[at:], rest[:literals]), rest[literals:]; len(rest) == 0 {
			return at, nil
		} else if len(rest) < 2 {
			break
		}
		distance := int(binary.LittleEndian.Uint16(rest))
		var size int
		size, block = length(token&15, rest[2:])
		if size += shortestMatch; distance == 0 || distance > at {
			break
		} else if size > len(out)-at {
			return at, lz.ErrSize
		}
		lz.Repeat(unsafe.Pointer(&out[at]), distance, size)
		at += size
	}
	return at, lz.ErrCorrupt
}
