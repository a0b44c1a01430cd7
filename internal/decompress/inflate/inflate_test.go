package inflate

import (
	"bytes"
	"compress/flate"
	"compress/zlib"
	"encoding/binary"
	stdadler "hash/adler32"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"libstuwx/internal/decompress/lz"
	"libstuwx/internal/decompress/lz/lztest"
)

func deflate(t testing.TB, data []byte, level int) []byte {
	var stream bytes.Buffer
	w, err := zlib.NewWriterLevel(&stream, level)
	require.NoError(t, err)
	_, err = w.Write(data)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return stream.Bytes()
}

// expand holds the assembly, where there is any, to the Go version.
func expand(stream []byte, size, want int) ([]byte, error) {
	got, err := expandWith(lz.CanAccelerate(), stream, size, want)
	if plain, plainErr := expandWith(false, stream, size, want); !bytes.Equal(got, plain) || (err == nil) != (plainErr == nil) {
		panic("the assembly and the Go version differ")
	}
	return got, err
}

func expandWith(accelerated bool, stream []byte, size, want int) ([]byte, error) {
	d, out := new(Decoder), lztest.Buffer(size)
	defer lztest.CheckGuard(out)
	if err := d.Start(stream, out); err != nil {
		return nil, err
	}
	d.accelerated = accelerated
	ready, err := d.Expand(want)
	return out[:ready], err
}

func TestExpandsWhatTheStandardLibraryCompresses(t *testing.T) {
	for _, data := range [][]byte{lztest.Sample(1), lztest.Sample(40), lztest.Sample(3000), lztest.Sample(400_000), make([]byte, 100_000)} {
		for _, level := range []int{zlib.NoCompression, zlib.HuffmanOnly, zlib.BestSpeed, zlib.BestCompression} {
			got, err := expand(deflate(t, data, level), len(data), len(data))
			require.NoError(t, err)
			require.True(t, bytes.Equal(data, got), "%d bytes at level %d", len(data), level)
		}
	}
}

func TestStopsEarlyAndGoesOn(t *testing.T) {
	data := lztest.Sample(1 << 20)
	lztest.StopEarlyAndGoOn(t, new(Decoder), deflate(t, data, zlib.BestSpeed), data)
}

func TestDamageKeepsTheBlocksBefore(t *testing.T) {
	data := lztest.Sample(1 << 20)
	stream := deflate(t, data, zlib.BestSpeed)
	got, err := expand(stream[:len(stream)/2], len(data), len(data))
	require.Error(t, err)
	assert.Greater(t, len(got), len(data)/4)
	assert.True(t, bytes.HasPrefix(data, got))

	for _, size := range []int{len(data) - 1, len(data) + 1} {
		_, err = expand(stream, size, size)
		assert.ErrorIs(t, err, lz.ErrSize)
	}
	_, err = expand([]byte("plain text"), 10, 10)
	assert.ErrorIs(t, err, errHeader)
}

func TestChecksumOfEveryLength(t *testing.T) {
	for _, data := range [][]byte{lztest.Sample(3 * adlerRun), bytes.Repeat([]byte{0xff}, 3*adlerRun)} {
		for size := 0; size <= len(data); size += 1 + size/50 {
			for _, accelerated := range []bool{false, lz.CanAccelerate()} {
				first := adler32(1, data[:size/3], accelerated)
				require.Equal(t, stdadler.Checksum(data[:size]), adler32(first, data[size/3:size], accelerated), "%d bytes", size)
			}
		}
	}
}

func TestNoFlippedBitPassesForOtherData(t *testing.T) {
	data := lztest.Sample(3000)
	for _, level := range []int{zlib.NoCompression, zlib.BestCompression} {
		lztest.FlipBits(t, deflate(t, data, level), data, func(stream []byte) ([]byte, error) {
			return expand(stream, len(data), len(data))
		})
	}
}

func TestChecksumIsVerifiedWithTheLastByte(t *testing.T) {
	data := lztest.Sample(100)
	stream := deflate(t, data, zlib.BestSpeed)
	stream[len(stream)-1]++
	got, err := expand(stream, len(data), 1)
	assert.ErrorIs(t, err, lz.ErrChecksum)
	assert.Empty(t, got)
}

func FuzzInflate(f *testing.F) {
	for _, level := range []int{zlib.NoCompression, zlib.HuffmanOnly, zlib.BestCompression} {
		f.Add(deflate(f, lztest.Sample(30), level)[2:])
		f.Add(deflate(f, lztest.Sample(2000), level)[2:])
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		unread := bytes.NewReader(raw)
		want, theirErr := io.ReadAll(flate.NewReader(unread))
		size := len(want)
		if theirErr != nil {
			size += len(raw)
		} else {
			raw = binary.BigEndian.AppendUint32(bytes.Clone(raw[:len(raw)-unread.Len()]), stdadler.Checksum(want))
		}
		got, err := expand(append([]byte{0x78, 0x9c}, raw...), size, size)
		if theirErr == nil {
			require.NoError(t, err)
			require.True(t, bytes.Equal(want, got))
		}
	})
}
