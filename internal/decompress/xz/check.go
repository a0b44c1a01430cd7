package xz

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"hash/crc64"
	"math"
	"math/bits"
	"sync"

	"libstuwx/internal/decompress/lz"
)

func checkSize(kind byte) uint64 {
	if kind == 0 {
		return 0
	}
	return 2 << ((kind + 2) / 3)
}

func verify(kind byte, stored, result []byte) error {
	const none, withCRC32, withCRC64, withSHA256 = 0, 1, 4, 10
	var computed []byte
	switch kind {
	case none:
	case withCRC32:
		computed = binary.LittleEndian.AppendUint32(nil, crc32.ChecksumIEEE(result))
	case withCRC64:
		computed = binary.LittleEndian.AppendUint64(nil, crc64.Checksum(result, crc64.MakeTable(crc64.ECMA)))
	case withSHA256:
		computed = sha256(result)
	default:
		return fmt.Errorf("xz check %d is not known", kind)
	}
	if !bytes.Equal(computed, stored) {
		return lz.ErrChecksum
	}
	return nil
}

const shaBlockSize, shaRounds = 64, 64

// shaConstants are the fractions of the square and cube roots of the first primes.
var shaConstants struct {
	once   sync.Once
	start  [8]uint32
	rounds [shaRounds]uint32
}

func findSHAConstants() {
	fraction := func(root float64) uint32 { return uint32(uint64(root * (1 << 32))) }
	for found, candidate := 0, 2; found < shaRounds; candidate++ {
		divisor := 2
		for candidate%divisor != 0 {
			divisor++
		}
		if divisor < candidate {
			continue
		}
		if found < len(shaConstants.start) {
			shaConstants.start[found] = fraction(math.Sqrt(float64(candidate)))
		}
		shaConstants.rounds[found] = fraction(math.Cbrt(float64(candidate)))
		found++
	}
}

// sha256 only guards against damage. Package crypto/sha256 would bring Go's FIPS module, and its
// start-up work, into every host.
func sha256(data []byte) (digest []byte) {
	shaConstants.once.Do(findSHAConstants)
	state, whole := shaConstants.start, len(data)&^(shaBlockSize-1)
	tail := append(bytes.Clone(data[whole:]), 0x80)
	tail = append(tail, make([]byte, -(len(tail)+8)&(shaBlockSize-1))...)
	tail = binary.BigEndian.AppendUint64(tail, 8*uint64(len(data)))
	for _, part := range [...][]byte{data[:whole], tail} {
		for ; len(part) > 0; part = part[shaBlockSize:] {
			shaCompress(&state, part)
		}
	}
	for _, word := range state {
		digest = binary.BigEndian.AppendUint32(digest, word)
	}
	return digest
}

func shaCompress(state *[8]uint32, block []byte) {
	right := func(x uint32, count int) uint32 { return bits.RotateLeft32(x, -count) }
	var words [shaRounds]uint32
	a, b, c, d, e, f, g, h := state[0], state[1], state[2], state[3], state[4], state[5], state[6], state[7]
	for i := range words {
		if i < 16 {
			words[i] = binary.BigEndian.Uint32(block[4*i:])
		} else {
			x, y := words[i-15], words[i-2]
			words[i] = words[i-16] + (right(x, 7) ^ right(x, 18) ^ x>>3) + words[i-7] + (right(y, 17) ^ right(y, 19) ^ y>>10)
		}
		choice := h + (right(e, 6) ^ right(e, 11) ^ right(e, 25)) + (e&f ^ ^e&g) + shaConstants.rounds[i] + words[i]
		majority := (right(a, 2) ^ right(a, 13) ^ right(a, 22)) + (a&b ^ a&c ^ b&c)
		a, b, c, d, e, f, g, h = choice+majority, a, b, c, d+choice, e, f, g
	}
	for i, word := range [...]uint32{a, b, c, d, e, f, g, h} {
		state[i] += word
	}
}
