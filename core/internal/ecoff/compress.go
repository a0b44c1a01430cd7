package ecoff

import (
	"libstuwx/core/internal/arena"
	"libstuwx/core/status"
)

// A compressed object is a file header, the expanded size, a count of padding and the stream.
const (
	streamOffset = fileHeaderSize + 16
	groupSize    = 8 // outputs per control byte
	guessCount   = 4096
)

// IsCompressed reports whether data starts like a compressed eCOFF object.
func IsCompressed(data []byte) bool { return len(data) >= 2 && u16(data, 0) == magicCompressed }

// Expand returns the object that data holds: data itself, unless it is compressed.
func Expand(data []byte, a *arena.Arena) ([]byte, error) {
	if !IsCompressed(data) {
		return data, nil
	}
	if len(data) < streamOffset {
		return nil, status.Errorf(status.Decompress, "compressed object's header is cut short")
	}
	size, stream := u64(data, fileHeaderSize), data[streamOffset:]
	if size > groupSize*uint64(len(stream)) {
		return nil, status.Errorf(status.Decompress, "%d compressed bytes cannot expand to %d", len(stream), size)
	}
	object := arena.Make[byte](a, int(size))
	if !expandStream(object, stream) {
		return nil, status.Errorf(status.Decompress, "compressed object is cut short")
	}
	if !Is(object) || IsCompressed(object) {
		return nil, status.Errorf(status.Decompress, "compressed object does not expand to eCOFF")
	}
	return object, nil
}

// expandStream fills out. Each byte is given, or guessed from a hash of the three before it.
func expandStream(out, stream []byte) bool {
	var guesses [guessCount]byte
	var control byte
	hash := 0
	for i := range out {
		if i%groupSize == 0 {
			if len(stream) == 0 {
				return false
			}
			control, stream = stream[0], stream[1:]
		}
		if control&1 != 0 {
			if len(stream) == 0 {
				return false
			}
			guesses[hash], stream = stream[0], stream[1:]
		}
		control >>= 1
		out[i] = guesses[hash]
		hash = (hash<<4 ^ int(out[i])) & (guessCount - 1)
	}
	return true
}
