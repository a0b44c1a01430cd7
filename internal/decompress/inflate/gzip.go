package inflate

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"

	"libstuwx/internal/decompress/lz"
)

const gzipHeaderSize, gzipTrailerSize = 10, 8

// IsGzip reports whether data begins like a gzip file.
func IsGzip(data []byte) bool { return bytes.HasPrefix(data, []byte{0x1f, 0x8b, methodDeflate}) }

// GuessGzipSize returns the size that ends a gzip file. It counts only the last member, and only
// modulo 4 GB.
func GuessGzipSize(file []byte) uint64 {
	if len(file) < gzipHeaderSize+gzipTrailerSize {
		return 0
	}
	return uint64(binary.LittleEndian.Uint32(file[len(file)-4:]))
}

// Gunzip expands every member of a gzip file, and returns the size. It fails with lz.ErrSize if
// that is more than the room in out. Like gzip, it ignores what follows the last member.
func Gunzip(file, out []byte) (size int, _ error) {
	d := new(Decoder)
	for IsGzip(file) {
		d.start(afterGzipHeader(file), out[size:])
		for !d.lastBlock {
			before := size + d.wrote
			if err := d.block(); err != nil {
				return before, err
			}
		}
		trailer := d.in[d.consumed():]
		if len(trailer) < gzipTrailerSize {
			return size + d.wrote, lz.ErrCorrupt
		}
		if binary.LittleEndian.Uint32(trailer) != crc32.ChecksumIEEE(d.out[:d.wrote]) ||
			binary.LittleEndian.Uint32(trailer[4:]) != uint32(d.wrote) {
			return 0, lz.ErrChecksum
		}
		file, size = trailer[gzipTrailerSize:], size+d.wrote
	}
	return size, nil
}

// afterGzipHeader returns nothing if the header is cut short.
func afterGzipHeader(member []byte) []byte {
	const flagsAt, hasHeaderCRC, hasExtra, hasName, hasComment = 3, 2, 4, 8, 16
	if len(member) < gzipHeaderSize+gzipTrailerSize {
		return nil
	}
	flags, rest := member[flagsAt], member[gzipHeaderSize:]
	if flags&hasExtra != 0 {
		rest = rest[min(2+int(binary.LittleEndian.Uint16(rest)), len(rest)):]
	}
	for _, text := range [...]byte{hasName, hasComment} {
		if flags&text != 0 {
			_, rest, _ = bytes.Cut(rest, []byte{0})
		}
	}
	if flags&hasHeaderCRC != 0 {
		rest = rest[min(2, len(rest)):]
	}
	return rest
}
