package inflate

import (
	"bytes"
	"compress/flate"
	"compress/zlib"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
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

// sample has matches of every length and distance, and literals skewed enough for the longest codes.
func sample(size int) []byte {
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

func expand(stream []byte, size, want int) ([]byte, error) {
	d, out := new(Decoder), make([]byte, size+Slack, size+Slack+64)
	if err := d.Start(stream, out); err != nil {
		return nil, err
	}
	ready, err := d.Expand(want)
	if !bytes.Equal(out[len(out):cap(out)], make([]byte, 64)) {
		panic("wrote past the slack")
	}
	return out[:ready], err
}

func TestExpandsWhatTheStandardLibraryCompresses(t *testing.T) {
	for _, data := range [][]byte{sample(1), sample(40), sample(3000), sample(400_000), make([]byte, 100_000)} {
		for _, level := range []int{zlib.NoCompression, zlib.HuffmanOnly, zlib.BestSpeed, zlib.BestCompression} {
			got, err := expand(deflate(t, data, level), len(data), len(data))
			require.NoError(t, err)
			require.True(t, bytes.Equal(data, got), "%d bytes at level %d", len(data), level)
		}
	}
}

func TestStopsEarlyAndGoesOn(t *testing.T) {
	data := sample(1 << 20)
	d, out := new(Decoder), make([]byte, len(data)+Slack)
	require.NoError(t, d.Start(deflate(t, data, zlib.BestSpeed), out))
	ready, err := d.Expand(10)
	require.NoError(t, err)
	assert.Less(t, ready, len(data)/2)
	ready, err = d.Expand(len(data))
	require.NoError(t, err)
	assert.True(t, bytes.Equal(data, out[:ready]))
}

func TestDamageKeepsTheBlocksBefore(t *testing.T) {
	data := sample(1 << 20)
	stream := deflate(t, data, zlib.BestSpeed)
	got, err := expand(stream[:len(stream)/2], len(data), len(data))
	require.Error(t, err)
	assert.Greater(t, len(got), len(data)/4)
	assert.True(t, bytes.HasPrefix(data, got))

	for _, size := range []int{len(data) - 1, len(data) + 1} {
		_, err = expand(stream, size, size)
		assert.ErrorIs(t, err, errSize)
	}
	_, err = expand([]byte("plain text"), 10, 10)
	assert.ErrorIs(t, err, errHeader)
}

func FuzzInflate(f *testing.F) {
	for _, level := range []int{zlib.NoCompression, zlib.HuffmanOnly, zlib.BestCompression} {
		f.Add(deflate(f, sample(30), level)[2:])
		f.Add(deflate(f, sample(2000), level)[2:])
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		want, theirErr := io.ReadAll(flate.NewReader(bytes.NewReader(raw)))
		size := len(want)
		if theirErr != nil {
			size += len(raw)
		}
		got, err := expand(append([]byte{0x78, 0x9c}, raw...), size, size)
		if theirErr == nil {
			require.NoError(t, err)
			require.True(t, bytes.Equal(want, got))
		}
	})
}
