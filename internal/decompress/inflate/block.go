package inflate

import (
	"encoding/binary"
	"unsafe"

	"libstuwx/internal/decompress/lz"
)

// outcome is why decodeAwayFromEnds stopped.
type outcome int

const (
	nearEnd outcome = iota
	blockEnded
	invalid
)

// codedBlock decodes literals and matches up to the end of the block.
//
// The output is written without bounds checks. That is safe because a round starts at or below
// the expanded size, and writes less than lz.Slack bytes: a longest match rounded up to the width
// of a copy.
func (d *Decoder) codedBlock() bool {
	if d.accelerated {
		if stopped := decodeAwayFromEnds(d); stopped != nearEnd {
			return stopped == blockEnded
		}
	}
	bits, bitCount, read, wrote := d.bits, d.bitCount, d.read, d.wrote
	out := unsafe.Pointer(unsafe.SliceData(d.out))
	for wrote <= d.size {
		// One refill serves three short literals, or a whole match: 15+5 and 15+13 bits.
		if read+8 <= len(d.in) {
			word := (*[8]byte)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(d.in)), read))
			bits |= binary.LittleEndian.Uint64(word[:]) << (bitCount & 63)
		} else if read > len(d.in)+8 {
			return false
		} else {
			bits |= d.wordAt(read) << (bitCount & 63)
		}
		read += int(63-bitCount) >> 3
		bitCount |= 56

		e := d.literals[bits%(1<<literalBits)]
		if e&isLiteral != 0 {
			*(*byte)(unsafe.Add(out, wrote)) = byte(e >> 16)
			bits, bitCount, wrote = bits>>(e&63), bitCount-uint(e&63), wrote+1
			if e = d.literals[bits%(1<<literalBits)]; e&isLiteral == 0 {
				continue
			}
			*(*byte)(unsafe.Add(out, wrote)) = byte(e >> 16)
			bits, bitCount, wrote = bits>>(e&63), bitCount-uint(e&63), wrote+1
			if e = d.literals[bits%(1<<literalBits)]; e&isLiteral == 0 {
				continue
			}
			*(*byte)(unsafe.Add(out, wrote)) = byte(e >> 16)
			bits, bitCount, wrote = bits>>(e&63), bitCount-uint(e&63), wrote+1
			continue
		}
		if e&isSpecial != 0 {
			if e&isSubtable != 0 {
				bits, bitCount = bits>>literalBits, bitCount-literalBits
				e = d.literals[e.subtableIndex(bits)%literalTableSize]
			}
			if e&(isLiteral|isSpecial) != 0 {
				bits, bitCount = bits>>(e&63), bitCount-uint(e&63)
				if e&isSpecial != 0 {
					d.bits, d.bitCount, d.read, d.wrote = bits, bitCount, read, wrote
					return e&isEnd != 0
				}
				*(*byte)(unsafe.Add(out, wrote)) = byte(e >> 16)
				wrote++
				continue
			}
		}
		length := e.value(bits)
		bits, bitCount = bits>>(e&63), bitCount-uint(e&63)

		if e = d.distances[bits%(1<<distanceBits)]; e&isSpecial != 0 {
			if e&isSubtable != 0 {
				bits, bitCount = bits>>distanceBits, bitCount-distanceBits
				e = d.distances[e.subtableIndex(bits)%distanceTableSize]
			}
			if e&isSpecial != 0 {
				return false
			}
		}
		distance := e.value(bits)
		bits, bitCount = bits>>(e&63), bitCount-uint(e&63)
		if distance > wrote {
			return false
		}
		lz.Repeat(unsafe.Add(out, wrote), distance, length)
		wrote += length
	}
	d.wrote = wrote
	return false
}

// value adds the extra bits that follow the code at the bottom of bits.
func (e entry) value(bits uint64) int {
	return int(e>>16) + int(bits&(1<<(e&63)-1)>>(e>>8&63))
}

func (e entry) subtableIndex(bits uint64) uint {
	return uint(e>>16) + uint(bits&(1<<(e>>8&63)-1))
}
