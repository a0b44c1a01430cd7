// Package lz is what the decompressors share. Each writes straight into one buffer, which also
// serves as its window, and copies in whole words.
package lz

import (
	"errors"
	"unsafe"
)

// Slack is how many bytes past its room a decoder may overwrite. A buffer is that much longer.
const Slack = 320

// The failures that every format has.
var (
	ErrCorrupt  = errors.New("the compressed data is corrupt or cut short")
	ErrChecksum = errors.New("the expanded data does not match its checksum")
	ErrSize     = errors.New("the expanded data is not of the stated size")
)

// Word is the unit of a copy.
type Word = [16]byte

// Repeat copies length bytes from distance before to, where the two may overlap. The caller has
// checked both ends. It may write a Word too many.
func Repeat(to unsafe.Pointer, distance, length int) {
	// Each copy is right for its first distance bytes, which doubles what can be copied at once.
	for length > 0 {
		*(*Word)(to) = *(*Word)(unsafe.Add(to, -distance))
		step := len(Word{})
		if distance < step {
			step, distance = distance, 2*distance
		}
		to, length = unsafe.Add(to, step), length-step
	}
}
