// Package xz expands xz files straight into a buffer: any number of streams and blocks, with every
// filter and check of version 1.2 of the format.
package xz

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"

	"libstuwx/internal/decompress/lz"
)

const streamMagic, footerMagic = "\xfd7zXZ\x00", "YZ"

// Is reports whether data begins like an xz file.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte(streamMagic)) }

// Size tells the size of the result from the headers, as far as they are sound.
func Size(file []byte) (size uint64) {
	_ = eachBlock(file, func(b *block) error {
		size += b.size
		return nil
	})
	return size
}

// Expand fills out, which is lz.Slack bytes longer than the file's Size, and returns how far it came.
func Expand(file, out []byte) (wrote int, err error) {
	decoder := new(lzmaDecoder)
	err = eachBlock(file, func(b *block) error {
		if b.size+lz.Slack > uint64(len(out)-wrote) {
			return lz.ErrSize
		}
		result := out[wrote:][:b.size]
		if !decoder.expand(b.chunks, result) {
			return lz.ErrCorrupt
		}
		for i := len(b.filters) - 1; i >= 0; i-- {
			if err := b.filters[i].undo(result); err != nil {
				return err
			}
		}
		if wrote += len(result); b.cutShort {
			return lz.ErrCorrupt
		}
		return verify(b.checkKind, b.check, result)
	})
	return wrote, err
}

type block struct {
	filters       []filter // those before LZMA2, which is always the last
	chunks, check []byte
	checkKind     byte
	cutShort      bool // it has only the chunks before the cut
	size          uint64
	unpadded      uint64 // the stored size, as the index lists it
}

// reader gives zeros once it has failed.
type reader struct {
	rest   []byte
	failed bool
}

func (r *reader) bytes(size uint64) []byte {
	if size > uint64(len(r.rest)) {
		r.rest, r.failed = nil, true
		return nil
	}
	taken := r.rest[:size]
	r.rest = r.rest[size:]
	return taken
}

func (r *reader) bigEndian(size uint64) (value uint64) {
	for _, b := range r.bytes(size) {
		value = value<<8 | uint64(b)
	}
	return value
}

func (r *reader) varint() uint64 {
	value, size := binary.Uvarint(r.rest)
	if size <= 0 {
		size = len(r.rest) + 1
	}
	r.bytes(uint64(size))
	return value
}

// since returns what has been read since rest was mark.
func (r *reader) since(mark []byte) []byte { return mark[:len(mark)-len(r.rest)] }

// pad passes over the zeros up to a multiple of four bytes from mark.
func (r *reader) pad(mark []byte) {
	if r.bigEndian(uint64(-len(r.since(mark))&3)) != 0 {
		r.failed = true
	}
}

// crc reads the CRC of all since mark.
func (r *reader) crc(mark []byte) {
	covered := r.since(mark)
	if stored := r.bytes(4); stored == nil || binary.LittleEndian.Uint32(stored) != crc32.ChecksumIEEE(covered) {
		r.failed = true
	}
}

func eachBlock(file []byte, visit func(*block) error) error {
	for r := (reader{rest: file}); ; {
		if err := r.stream(visit); err != nil {
			return err
		}
		if r.rest = bytes.TrimLeft(r.rest, "\x00"); len(r.rest) == 0 {
			return nil
		}
	}
}

// totals is what the blocks of a stream and its index must agree on.
type totals struct{ blocks, unpadded, size uint64 }

func (t *totals) add(unpadded, size uint64) {
	t.blocks, t.unpadded, t.size = t.blocks+1, t.unpadded+unpadded, t.size+size
}

func (r *reader) stream(visit func(*block) error) error {
	magic, mark := r.bytes(uint64(len(streamMagic))), r.rest
	flags := r.bigEndian(2)
	if r.crc(mark); r.failed || string(magic) != streamMagic || flags > 0xf {
		return lz.ErrCorrupt
	}
	var found totals
	b := block{checkKind: byte(flags)}
	for len(r.rest) > 0 && r.rest[0] != 0 && !r.failed {
		if err := r.block(&b); err != nil {
			return err
		}
		if err := visit(&b); err != nil {
			return err
		}
		found.add(b.unpadded, b.size)
	}
	listed := r.index()
	r.bytes(8) // these serve a reader that starts from the end
	if r.bigEndian(2) != flags || string(r.bytes(2)) != footerMagic || r.failed || listed != found {
		return lz.ErrCorrupt
	}
	return nil
}

func (r *reader) index() (listed totals) {
	mark := r.rest
	r.bytes(1)
	for count := r.varint(); listed.blocks < count && !r.failed; {
		listed.add(r.varint(), r.varint())
	}
	r.pad(mark)
	r.crc(mark)
	return listed
}

func (r *reader) block(b *block) error {
	const filterCount, reserved, hasStoredSize, hasSize, filterLZMA2 = 0x03, 0x3c, 0x40, 0x80, 0x21
	mark := r.rest
	header := reader{rest: r.bytes(4*r.bigEndian(1) - 1)}
	if r.crc(mark); r.failed {
		return lz.ErrCorrupt
	}
	flags := header.bigEndian(1)
	// The sizes are also in the index, and the dictionary is the whole result.
	for _, optional := range [...]uint64{hasStoredSize, hasSize} {
		if flags&optional != 0 {
			header.varint()
		}
	}
	b.filters = b.filters[:0]
	for range flags & filterCount {
		b.filters = append(b.filters, filter{header.varint(), header.bytes(header.varint())})
	}
	if last := header.varint(); header.failed || flags&reserved != 0 {
		return lz.ErrCorrupt
	} else if last != filterLZMA2 {
		return errFilter(last)
	}
	start := r.rest
	b.size = 0
	for c := r.chunk(); c.control != 0; c = r.chunk() {
		b.size += uint64(c.size)
	}
	b.chunks, b.unpadded = r.since(start), uint64(len(r.since(mark)))+checkSize(b.checkKind)
	r.pad(mark)
	b.check = r.bytes(checkSize(b.checkKind))
	b.cutShort = r.failed
	return nil
}

func errFilter(id uint64) error { return fmt.Errorf("xz filter %#x is not known", id) }
