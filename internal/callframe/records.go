package callframe

import (
	"bytes"
	"encoding/binary"
	"iter"
	"math"
)

// Pointer encodings (DW_EH_PE_*).
const (
	encodingAbsolute = 0x00
	encodingUdata4   = 0x03
	encodingUdata8   = 0x04
	encodingSdata4   = 0x0b
	encodingSdata8   = 0x0c
	encodingFormat   = 0x0f
	encodingPCRel    = 0x10
)

// fields reads a section up to the end of one record. A failure lasts, so a decoder checks once.
type fields struct {
	data   []byte
	at     int
	failed bool
}

func (f *fields) take(size uint64) []byte {
	if f.failed || size > uint64(len(f.data)-f.at) {
		f.failed = true
		return nil
	}
	f.at += int(size)
	return f.data[f.at-int(size) : f.at]
}

func (f *fields) rest() []byte { return f.take(uint64(len(f.data) - f.at)) }

func (f *fields) uint(size uint64) uint64 {
	var word [8]byte
	copy(word[:], f.take(size))
	return binary.LittleEndian.Uint64(word[:])
}

// through takes the bytes up to and including the first for which last is true.
func (f *fields) through(last func(byte) bool) []byte {
	size := 0
	for f.at+size < len(f.data) && !last(f.data[f.at+size]) {
		size++
	}
	return f.take(uint64(size + 1))
}

// leb128 takes a number of either signedness without decoding it.
func (f *fields) leb128() []byte { return f.through(func(b byte) bool { return b < 0x80 }) }

func (f *fields) uleb128() uint64 {
	value, size := binary.Uvarint(f.leb128())
	f.failed = f.failed || size <= 0
	return value
}

// number reads the forms that toolchains use for addresses on 64-bit machines.
func (f *fields) number(encoding byte) uint64 {
	switch encoding & encodingFormat {
	case encodingAbsolute, encodingUdata8, encodingSdata8:
		return f.uint(8)
	case encodingUdata4:
		return f.uint(4)
	case encodingSdata4:
		return uint64(int32(f.uint(4)))
	}
	f.failed = true
	return 0
}

// record is a common information entry (CIE) or a frame description entry (FDE).
type record struct {
	offset uint64
	isCIE  bool
	cie    uint64 // the offset of an FDE's CIE
	body   fields
}

// records yields each record up to the first whose length is wrong.
func (s Section) records() iter.Seq[record] {
	return func(yield func(record) bool) {
		for all := (fields{data: s.Data}); all.at < len(all.data); {
			r := record{offset: uint64(all.at)}
			length, linkSize := all.uint(4), uint64(4)
			if length == math.MaxUint32 {
				length = all.uint(8)
				if !s.IsEH {
					linkSize = 8
				}
			}
			start := all.at
			if all.take(length); all.failed {
				return
			}
			r.body = fields{data: s.Data[:all.at], at: start}
			link := r.body.uint(linkSize)
			if s.IsEH {
				r.isCIE, r.cie = link == 0, uint64(start)-link
			} else {
				r.isCIE, r.cie = link == math.MaxUint64>>(64-8*linkSize), link
			}
			if !r.body.failed && !yield(r) {
				return
			}
		}
	}
}

// cie is what a CIE says, with its numbers still encoded.
type cie struct {
	codeFactor, dataFactor []byte
	returnColumn           uint64
	instructions           []byte
	addressEncoding        byte
	augmented              bool // its FDEs have augmentation data
	isSignalFrame          bool
}

func readCIE(body fields) (c cie, ok bool) {
	version := body.uint(1)
	letters := body.through(func(b byte) bool { return b == 0 })
	if version == 4 && body.uint(2) != 8 { // 8-byte addresses, and no segment selectors
		return c, false
	}
	c.codeFactor, c.dataFactor = body.leb128(), body.leb128()
	if version == 1 {
		c.returnColumn = body.uint(1)
	} else {
		c.returnColumn = body.uleb128()
	}
	c.isSignalFrame = bytes.IndexByte(letters, 'S') >= 0
	c.augmented = bytes.HasPrefix(letters, []byte("z"))
	if c.augmented {
		ok = c.readAugmentation(letters, fields{data: body.take(body.uleb128())})
	} else {
		ok = len(bytes.Trim(letters, "SBG\x00")) == 0 // the letters that have no data
	}
	c.instructions = body.rest()
	return c, ok && !body.failed && (version == 1 || version == 3 || version == 4)
}

func (c *cie) readAugmentation(letters []byte, data fields) bool {
	for _, letter := range letters {
		switch letter {
		case 'R':
			c.addressEncoding = byte(data.uint(1))
		case 'L':
			data.take(1)
		case 'P':
			data.number(byte(data.uint(1)))
		}
	}
	return !data.failed && c.addressEncoding&^(encodingFormat|encodingPCRel) == 0
}

// fde describes the code from start, a link-time address, for size bytes.
type fde struct {
	start, size  uint64
	instructions []byte
}

func (s Section) readFDE(body fields, common *cie) (f fde, ok bool) {
	if common.addressEncoding&encodingPCRel != 0 {
		f.start = s.Address + uint64(body.at)
	}
	f.start += body.number(common.addressEncoding)
	f.size = body.number(common.addressEncoding)
	if common.augmented {
		body.take(body.uleb128())
	}
	f.instructions = body.rest()
	return f, !body.failed
}
