package zstd

import (
	"encoding/binary"
	"errors"

	"libstuwx/internal/decompress/lz"
)

const (
	frameMagic = 0xfd2fb528
	// The low four bits of a skippable frame's magic number are free.
	skippableMagic = 0x184d2a50

	maxBlockSize = 128 << 10
	unknownSize  = ^uint64(0)
	checksumSize = 4
)

var (
	errHeader     = errors.New("not a zstd stream")
	errDictionary = errors.New("the zstd frame needs a dictionary")
)

// Is reports whether data begins like a zstd file.
func Is(data []byte) bool {
	if len(data) < 4 {
		return false
	}
	magic := binary.LittleEndian.Uint32(data)
	return magic == frameMagic || magic&^0xf == skippableMagic
}

// input is the compressed data, and how far it has been read.
type input struct {
	in   []byte
	read int
}

// number reads little-endian bytes. Past the end it reads zeros, and overrun reports that.
func (r *input) number(size int) (value uint64) {
	for i := range size {
		if r.read+i < len(r.in) {
			value |= uint64(r.in[r.read+i]) << (8 * i)
		}
	}
	r.read += size
	return value
}

func (r *input) overrun() bool { return r.read > len(r.in) }

type frameHeader struct {
	size        uint64
	hasChecksum bool
}

// nextFrame passes over skippable frames, and reads a header unless the input ends.
func (r *input) nextFrame() (h frameHeader, found bool, err error) {
	for r.read < len(r.in) {
		magic := r.number(4)
		if magic == frameMagic {
			h, err = r.frameHeader()
			return h, err == nil, err
		}
		skipped := r.number(4)
		if magic&^0xf != skippableMagic || r.overrun() || skipped > uint64(len(r.in)-r.read) {
			return h, false, lz.ErrCorrupt
		}
		r.read += int(skipped)
	}
	return h, false, nil
}

func (r *input) frameHeader() (frameHeader, error) {
	const withChecksum, reserved, singleSegment = 1 << 2, 1 << 3, 1 << 5
	flags := r.number(1)
	h := frameHeader{size: unknownSize, hasChecksum: flags&withChecksum != 0}
	if flags&singleSegment == 0 {
		r.read++ // the size of the window, which here is the whole output
	}
	dictionary := r.number(1 << (flags & 3) / 2)
	switch width := 1 << (flags >> 6); {
	case width == 2:
		h.size = 256 + r.number(width)
	case width > 1 || flags&singleSegment != 0:
		h.size = r.number(width)
	}
	switch {
	case r.overrun() || flags&reserved != 0:
		return h, lz.ErrCorrupt
	case dictionary != 0:
		return h, errDictionary
	}
	return h, nil
}

// The kinds of block, and of the literals in one.
const (
	kindRaw = iota
	kindRun
	kindCompressed
)

// block is in[start:end]. Its size is that of the result, unless it is compressed.
type block struct {
	kind, size, start, end int
	last                   bool
}

func (r *input) nextBlock() (block, error) {
	header := int(r.number(3))
	b := block{last: header&1 != 0, kind: header >> 1 & 3, size: header >> 3, start: r.read}
	if b.end = b.start + b.size; b.kind == kindRun {
		b.end = b.start + 1
	}
	if r.read = b.end; r.overrun() || b.size > maxBlockSize || b.kind > kindCompressed {
		return b, lz.ErrCorrupt
	}
	return b, nil
}

// Bounds tells from the headers, as far as they are sound, between which sizes the result lies. A
// frame that was written as a stream does not state its own.
func Bounds(file []byte) (least, most uint64) {
	for r := (input{in: file}); ; {
		h, found, _ := r.nextFrame()
		if !found {
			return least, most
		}
		var known, possible uint64
		for last := false; !last; {
			b, err := r.nextBlock()
			if err != nil {
				return least + known, most + possible
			}
			if last = b.last; b.kind == kindCompressed {
				possible += maxBlockSize
			} else {
				known, possible = known+uint64(b.size), possible+uint64(b.size)
			}
		}
		if h.hasChecksum {
			r.read += checksumSize
		}
		if h.size <= possible {
			known, possible = h.size, h.size
		}
		least, most = least+known, most+possible
	}
}
