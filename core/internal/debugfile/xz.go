package debugfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"hash/crc64"
	"io"

	"github.com/ulikunitz/xz/lzma"

	"libstuwx/core/internal/cursor"
)

// unxz expands the blocks of an xz stream. Package xz would do that too, but it sets aside
// whatever dictionary a block's header claims, which may be 4 GB.
func unxz(packed []byte, limit int) ([]byte, error) {
	const streamHeaderSize, checkAt, filterLZMA2, maxBlocks = 12, 7, 0x21, 256
	if len(packed) < streamHeaderSize || !bytes.HasPrefix(packed, []byte("\xfd7zXZ\x00")) {
		return nil, errors.New("not an xz stream")
	}
	var expanded bytes.Buffer
	c := cursor.At(packed, streamHeaderSize, false)
	for range maxBlocks {
		words := c.U8()
		if words == 0 && !c.Failed() { // the index, which follows the last block
			return expanded.Bytes(), nil
		}
		header := cursor.At(c.Bytes(4*uint64(words)+3), 0, false)
		flags := header.U8()
		for sizes := flags >> 6; sizes != 0; sizes &= sizes - 1 {
			header.ULEB()
		}
		filter, _, dictionaryCode := header.ULEB(), header.ULEB(), header.U8()
		dictionary, err := lzma.DecodeDictCap(dictionaryCode)
		if err != nil || header.Failed() || flags&3 != 0 || filter != filterLZMA2 {
			return nil, errors.New("an xz block is damaged, or uses a filter other than LZMA2")
		}
		rest, start := bytes.NewReader(packed[c.Pos:]), expanded.Len()
		size := chunkedSize(c)
		if size > limit-start {
			return nil, errors.New("past the limit on decompressed size")
		}
		reader, err := lzma.Reader2Config{DictCap: max(int(min(dictionary, int64(size))), lzma.MinDictCap)}.NewReader2(rest)
		if err != nil {
			return nil, err
		}
		expanded.Grow(size + bytes.MinRead)
		if _, err := expanded.ReadFrom(io.LimitReader(reader, int64(size)+1)); err != nil {
			return nil, err
		}
		c.Seek(uint64(len(packed)-rest.Len()+3) &^ 3)
		if !passesCheck(&c, packed[checkAt], expanded.Bytes()[start:]) {
			return nil, errors.New("an xz block fails its check")
		}
	}
	return nil, errors.New("past the limit on xz blocks")
}

// chunkedSize adds up the sizes in the chunk headers of LZMA2 data.
func chunkedSize(c cursor.Cursor) (size int) {
	const compressed, withProperties = 0x80, 0xc0
	c.Big = true
	for control := c.U8(); control != 0; control = c.U8() {
		chunk := c.Uint(2) + 1
		stored := chunk
		if control >= compressed {
			chunk, stored = chunk+uint64(control&0x1f)<<16, c.Uint(2)+1
		}
		if control >= withProperties {
			stored++
		}
		c.Skip(stored)
		size += int(chunk)
	}
	return size
}

// passesCheck reads the check after a block. Only the two kinds of CRC are verified.
func passesCheck(c *cursor.Cursor, kind uint8, block []byte) bool {
	const none, withCRC32, withCRC64 = 0, 1, 4
	if kind == none {
		return true
	}
	check := c.Bytes(2 << ((kind&0xf + 2) / 3))
	switch {
	case c.Failed():
		return false
	case kind == withCRC32:
		return binary.LittleEndian.Uint32(check) == crc32.ChecksumIEEE(block)
	case kind == withCRC64:
		return binary.LittleEndian.Uint64(check) == crc64.Checksum(block, crc64.MakeTable(crc64.ECMA))
	}
	return true
}
