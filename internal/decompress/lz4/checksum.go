package lz4

import (
	"encoding/binary"
	"math/bits"
)

// checksum is XXH32 with the seed 0.
func checksum(data []byte) uint32 {
	const prime1, prime2, prime3, prime4, prime5 = 2654435761, 2246822519, 3266489917, 668265263, 374761393
	size, sum := uint32(len(data)), uint32(prime5)
	if len(data) >= 16 {
		round := func(lane uint32, word []byte) uint32 {
			return bits.RotateLeft32(lane+binary.LittleEndian.Uint32(word)*prime2, 13) * prime1
		}
		a, b, c, d := uint32((prime1+prime2)%(1<<32)), uint32(prime2), uint32(0), uint32(1<<32-prime1)
		for ; len(data) >= 16; data = data[16:] {
			a, b, c, d = round(a, data), round(b, data[4:]), round(c, data[8:]), round(d, data[12:])
		}
		sum = bits.RotateLeft32(a, 1) + bits.RotateLeft32(b, 7) + bits.RotateLeft32(c, 12) + bits.RotateLeft32(d, 18)
	}
	for sum += size; len(data) >= 4; data = data[4:] {
		sum = bits.RotateLeft32(sum+binary.LittleEndian.Uint32(data)*prime3, 17) * prime4
	}
	for _, last := range data {
		sum = bits.RotateLeft32(sum+uint32(last)*prime5, 11) * prime1
	}
	sum = (sum ^ sum>>15) * prime2
	sum = (sum ^ sum>>13) * prime3
	return sum ^ sum>>16
}
