package zstd

import (
	"bytes"
	"slices"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/require"

	"libstuwx/internal/decompress/lz"
	"libstuwx/internal/decompress/lz/lztest"
)

func pack(t testing.TB, data []byte, level zstd.EncoderLevel) []byte {
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(level), zstd.WithEncoderCRC(false), zstd.WithEncoderConcurrency(1))
	require.NoError(t, err)
	return encoder.EncodeAll(data, nil)
}

func expandWith(accelerated bool, frames []byte, room int) ([]byte, error) {
	d, out := new(Decoder), lztest.Buffer(room)
	defer lztest.CheckGuard(out)
	if err := d.Start(frames, out); err != nil {
		return nil, err
	}
	d.accelerated = accelerated
	size, err := d.Expand(room)
	return out[:size], err
}

// expand holds the assembly, where there is any, to the Go version.
func expand(t *testing.T, frames []byte, room int) ([]byte, error) {
	got, err := expandWith(lz.CanAccelerate(), frames, room)
	plain, plainErr := expandWith(false, frames, room)
	require.True(t, bytes.Equal(got, plain) && (err == nil) == (plainErr == nil), "%v and %v", err, plainErr)
	return got, err
}

func TestLongLengthsAndFarMatches(t *testing.T) {
	far := lztest.Sample(70_000)
	data := slices.Concat(far, lztest.Sample(1<<20), far[:40_000], lztest.Sample(5), far)
	for _, level := range []zstd.EncoderLevel{zstd.SpeedFastest, zstd.SpeedBetterCompression} {
		got, err := expand(t, pack(t, data, level), len(data))
		require.NoError(t, err)
		require.True(t, bytes.Equal(data, got))
	}
}

func TestStopsEarlyAndGoesOn(t *testing.T) {
	data := lztest.Sample(1 << 20)
	lztest.StopEarlyAndGoOn(t, new(Decoder), pack(t, data, zstd.SpeedFastest), data)
}

// The library is stricter about windows, and so only counts where it takes the input.
func FuzzZstd(f *testing.F) {
	const room = 1 << 16
	for _, size := range []int{3, 100, 400, 4000} {
		f.Add(pack(f, lztest.Sample(size), zstd.SpeedDefault))
	}
	library, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true))
	require.NoError(f, err)
	f.Fuzz(func(t *testing.T, frames []byte) {
		got, err := expand(t, frames, room)
		if err != nil {
			return
		}
		least, most := Bounds(frames)
		require.True(t, least <= uint64(len(got)) && uint64(len(got)) <= most)
		if want, err := library.DecodeAll(frames, make([]byte, 0, room)); err == nil {
			require.True(t, bytes.Equal(want, got))
		}
	})
}
