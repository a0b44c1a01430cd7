package zstd

import (
	"encoding/binary"
	"math/bits"
)

const (
	prime1 = 0x9e3779b185ebca87
	prime2 = 0xc2b2ae3d27d4eb4f
	prime3 = 0x165667b19e3779f9
	prime4 = 0x85ebca77c2b2ae63
	prime5 = 0x27d4eb2f165667c5

	stripeSize = 32
)

// xxhash is XXH64 with seed 0, of data that grows in place.
type xxhash struct {
	lanes  [4]uint64
	hashed int
}

func newXXHash() xxhash {
	return xxhash{lanes: [...]uint64{(prime1 + prime2) % (1 << 64), prime2, 0, 1<<64 - prime1}}
}

func mix(lane, word uint64) uint64 { return bits.RotateLeft64(lane+word*prime2, 31) * prime1 }

// advance takes in the whole stripes of data that it has not seen yet.
func (h *xxhash) advance(data []byte) {
	order, rest := binary.LittleEndian, data[h.hashed:]
	a, b, c, d := h.lanes[0], h.lanes[1], h.lanes[2], h.lanes[3]
	for ; len(rest) >= stripeSize; rest = rest[stripeSize:] {
		a, b = mix(a, order.Uint64(rest)), mix(b, order.Uint64(rest[8:]))
		c, d = mix(c, order.Uint64(rest[16:])), mix(d, order.Uint64(rest[24:]))
	}
	h.lanes, h.hashed = [...]uint64{a, b, c, d}, len(data)-len(rest)
}

// sum follows an advance over the same data.
func (h *xxhash) sum(data []byte) uint64 {
	sum := uint64(prime5)
	if h.hashed > 0 {
		sum = bits.RotateLeft64(h.lanes[0], 1) + bits.RotateLeft64(h.lanes[1], 7) +
			bits.RotateLeft64(h.lanes[2], 12) + bits.RotateLeft64(h.lanes[3], 18)
		for _, lane := range h.lanes {
			sum = (sum^mix(0, lane))*prime1 + prime4
		}
	}
	sum += uint64(len(data))
	rest := data[h.hashed:]
	for ; len(rest) >= 8; rest = rest[8:] {
		sum = bits.RotateLeft64(sum^mix(0, binary.LittleEndian.Uint64(rest)), 27)*prime1 + prime4
	}
	if len(rest) >= 4 {
		sum = bits.RotateLeft64(sum^uint64(binary.LittleEndian.Uint32(rest))*prime1, 23)*prime2 + prime3
		rest = rest[4:]
	}
	for _, b := range rest {
		sum = bits.RotateLeft64(sum^uint64(b)*prime5, 11) * prime1
	}
	sum = (sum ^ sum>>33) * prime2
	sum = (sum ^ sum>>29) * prime3
	return sum ^ sum>>32
}
