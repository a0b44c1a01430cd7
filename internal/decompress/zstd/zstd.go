// Package zstd expands Zstandard data (RFC 8878) straight into a buffer, and only as far as it is
// asked to.
package zstd

import (
	"unsafe"

	"libstuwx/internal/decompress/lz"
)

// Decoder is a run of frames being expanded.
type Decoder struct {
	input
	out         []byte
	wrote, room int
	accelerated bool

	frame      frameHeader
	frameStart int
	inFrame    bool
	hash       xxhash

	// A block may take these over from the one before.
	recent                                [3]uint32
	huffman                               huffmanTable
	literalLengths, offsets, matchLengths stateTable

	literals [maxBlockSize + lz.Slack]byte
}

// Start prepares to expand frames into out, which is zeroed and lz.Slack bytes longer than the room
// for the result.
func (d *Decoder) Start(frames, out []byte) error {
	if !Is(frames) {
		return errHeader
	}
	d.in, d.out, d.room, d.accelerated = frames, out, len(out)-lz.Slack, lz.CanAccelerate()
	return nil
}

// Expand decodes blocks until want bytes are there or the input ends, and returns how many there
// are. A frame's checksum is verified with its last block, and once the room is full all the input
// is read. It fails with lz.ErrSize if the result does not fit.
func (d *Decoder) Expand(want int) (_ int, err error) {
	for d.wrote < want || d.wrote == d.room {
		if !d.inFrame {
			if d.frame, d.inFrame, err = d.nextFrame(); !d.inFrame {
				return d.wrote, err
			}
			d.startFrame()
		}
		before := d.wrote
		if err := d.block(); err != nil {
			return before, err
		}
	}
	return d.wrote, nil
}

func (d *Decoder) startFrame() {
	d.frameStart, d.recent, d.hash = d.wrote, [...]uint32{1, 4, 8}, newXXHash()
	d.huffman.set, d.literalLengths.set, d.offsets.set, d.matchLengths.set = false, false, false, false
}

func (d *Decoder) block() error {
	b, err := d.nextBlock()
	switch {
	case err != nil:
	case b.kind == kindCompressed:
		err = d.compressedBlock(input{d.in[:b.end], b.start})
	case b.size > d.room-d.wrote:
		err = lz.ErrSize
	case b.kind == kindRaw:
		d.wrote += copy(d.out[d.wrote:], d.in[b.start:b.end])
	default:
		d.run(d.in[b.start], b.size)
	}
	if err != nil {
		return err
	}
	if d.frame.hasChecksum {
		d.hash.advance(d.out[d.frameStart:d.wrote])
	}
	if b.last {
		return d.endFrame()
	}
	return nil
}

// run leaves untouched the pages that are zero already, of which a core file has many.
func (d *Decoder) run(value byte, size int) {
	if value == 0 {
		clear(d.out[d.wrote:][:lz.Slack])
	} else {
		fill(d.out[d.wrote:][:size], value)
	}
	d.wrote += size
}

func fill(bytes []byte, value byte) {
	if len(bytes) > 0 {
		bytes[0] = value
		lz.Repeat(unsafe.Add(unsafe.Pointer(&bytes[0]), 1), 1, len(bytes)-1)
	}
}

func (d *Decoder) endFrame() error {
	d.inFrame = false
	result := d.out[d.frameStart:d.wrote]
	if d.frame.size != unknownSize && d.frame.size != uint64(len(result)) {
		return lz.ErrCorrupt
	}
	if d.frame.hasChecksum && (uint32(d.number(checksumSize)) != uint32(d.hash.sum(result)) || d.overrun()) {
		return lz.ErrChecksum
	}
	return nil
}

func (d *Decoder) compressedBlock(r input) error {
	literals, ok := d.readLiterals(&r)
	if !ok {
		return lz.ErrCorrupt
	}
	count, ok := d.readSequenceTables(&r)
	if !ok {
		return lz.ErrCorrupt
	}
	if count > 0 {
		var err error
		if literals, err = d.runSequences(r, count, literals); err != nil {
			return err
		}
	}
	if len(literals) > d.room-d.wrote {
		return lz.ErrSize
	}
	d.wrote += copy(d.out[d.wrote:], literals)
	return nil
}
