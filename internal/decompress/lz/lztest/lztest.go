// Package lztest is what the tests of the decompressors share.
package lztest

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"libstuwx/internal/decompress/lz"
)

// Sample has matches of every length and distance, and literals skewed enough for the longest codes.
func Sample(size int) []byte {
	random := rand.New(rand.NewPCG(uint64(size), 1))
	data := make([]byte, 0, size+300)
	for len(data) < size {
		if len(data) == 0 || random.IntN(4) > 0 {
			data = append(data, byte(random.ExpFloat64()*12))
			continue
		}
		distance := 1 + random.IntN(min(len(data), 2<<random.IntN(15)))
		for range random.IntN(2 << random.IntN(8)) {
			data = append(data, data[len(data)-distance])
		}
	}
	return data[:size]
}

const guardSize = 64

// Buffer returns room for size bytes, with slack and a guard behind that.
func Buffer(size int) []byte { return make([]byte, size+lz.Slack, size+lz.Slack+guardSize) }

// CheckGuard panics if anything was written past the end of a Buffer.
func CheckGuard(buffer []byte) {
	if !bytes.Equal(buffer[len(buffer):cap(buffer)], make([]byte, guardSize)) {
		panic("wrote past the slack")
	}
}

// FlipBits flips one bit at a time: in each byte of the headers and trailers, and some between.
// Expanding must then fail, or give want.
func FlipBits(t *testing.T, packed, want []byte, expand func([]byte) ([]byte, error)) {
	t.Helper()
	if got, err := expand(packed); err != nil || !bytes.Equal(got, want) {
		t.Fatalf("the undamaged data gives %d bytes of %d, and error %v", len(got), len(want), err)
	}
	const ends, stride = 100, 11
	for i := range packed {
		if i > ends && i < len(packed)-ends && i%stride != 0 {
			continue
		}
		damaged := bytes.Clone(packed)
		damaged[i] ^= 1 << (i % 8)
		if got, err := expand(damaged); err == nil && !bytes.Equal(got, want) {
			t.Fatalf("a flip in byte %d gives other data, and no error", i)
		}
	}
}

// Resumable is a decoder that expands only as far as it is asked to.
type Resumable interface {
	Start(packed, out []byte) error
	Expand(least int) (ready int, err error)
}

// StopEarlyAndGoOn asks for a few bytes, which must leave most of the work undone, and then for want.
func StopEarlyAndGoOn(t *testing.T, d Resumable, packed, want []byte) {
	t.Helper()
	out := Buffer(len(want))
	if err := d.Start(packed, out); err != nil {
		t.Fatal(err)
	}
	if ready, err := d.Expand(10); err != nil || ready < 10 || ready >= len(want)/2 {
		t.Fatalf("asking for 10 bytes gives %d of %d, and error %v", ready, len(want), err)
	}
	if ready, err := d.Expand(len(want)); err != nil || !bytes.Equal(out[:ready], want) {
		t.Fatalf("going on gives other data, %d bytes of %d, and error %v", ready, len(want), err)
	}
}
