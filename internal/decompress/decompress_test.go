package decompress

import (
	"bytes"
	"compress/gzip"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"

	"libstuwx/internal/decompress/lz"
	"libstuwx/internal/decompress/lz/lztest"
)

const roomy = 8 << 20

func expandWithin(packed []byte, limit int) ([]byte, error) {
	var buffers [][]byte
	defer func() {
		for _, buffer := range buffers {
			lztest.CheckGuard(buffer)
		}
	}()
	return File(packed, limit, func(size int) []byte {
		buffers = append(buffers, lztest.Buffer(size-lz.Slack))
		return buffers[len(buffers)-1]
	})
}

func expand(packed []byte) ([]byte, error) { return expandWithin(packed, roomy) }

type packer func(io.Writer) (io.WriteCloser, error)

func (p packer) pack(t testing.TB, data []byte) []byte {
	var packed bytes.Buffer
	w, err := p(&packed)
	require.NoError(t, err)
	_, err = w.Write(data)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.Bytes()
}

func byXZ(config xz.WriterConfig) packer {
	config.DictCap = 1 << 16
	return func(w io.Writer) (io.WriteCloser, error) { return config.NewWriter(w) }
}

func byZstd(options ...zstd.EOption) packer {
	return func(w io.Writer) (io.WriteCloser, error) {
		return zstd.NewWriter(w, append(options, zstd.WithEncoderConcurrency(1), zstd.WithZeroFrames(true))...)
	}
}

func packers() map[string]packer {
	return map[string]packer{
		"xz":           byXZ(xz.WriterConfig{CheckSum: xz.CRC64}),
		"xz, SHA-256":  byXZ(xz.WriterConfig{CheckSum: xz.SHA256}),
		"zstd":         byZstd(zstd.WithEncoderLevel(zstd.SpeedBetterCompression)),
		"zstd, fast":   byZstd(zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithWindowSize(zstd.MinWindowSize)),
		"zstd, padded": byZstd(zstd.WithEncoderPadding(64)),
		"gzip": func(w io.Writer) (io.WriteCloser, error) {
			z := gzip.NewWriter(w)
			z.Header = gzip.Header{Name: "name", Comment: "comment", Extra: []byte("ex\x00\x00")}
			return z, nil
		},
	}
}

// mixture has parts that compress well, not at all, and to nothing.
func mixture() []byte {
	noise := make([]byte, 140_000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	return slices.Concat(lztest.Sample(200_000), make([]byte, 300_000), noise, bytes.Repeat([]byte{7}, 300_000), noise[:999], lztest.Sample(9000))
}

func fixtures(t testing.TB) (plain []byte, packed map[string][]byte) {
	paths, err := filepath.Glob("testdata/*.*z*")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	packed = map[string][]byte{}
	for _, path := range paths {
		packed[filepath.Base(path)], err = os.ReadFile(path)
		require.NoError(t, err)
	}
	plain, err = os.ReadFile("testdata/plain")
	require.NoError(t, err)
	return plain, packed
}

func TestExpandsWhatTheToolsPackAndNoticesFlippedBits(t *testing.T) {
	plain, packed := fixtures(t)
	for name, file := range packed {
		t.Run(name, func(t *testing.T) {
			assert.True(t, Is(file))
			lztest.FlipBits(t, file, plain, func(file []byte) ([]byte, error) { return expandWithin(file, 2*len(plain)) })
		})
	}
	assert.False(t, Is(plain))
}

func TestExpandsWhatLibrariesPack(t *testing.T) {
	for name, p := range packers() {
		t.Run(name, func(t *testing.T) {
			var all, allPacked []byte
			for _, data := range [][]byte{mixture(), nil, lztest.Sample(1), lztest.Sample(55), lztest.Sample(56), lztest.Sample(700)} {
				packed := p.pack(t, data)
				got, err := expand(packed)
				require.NoError(t, err)
				require.True(t, bytes.Equal(data, got), "%d bytes", len(data))
				all, allPacked = append(all, data...), append(allPacked, packed...)
			}
			got, err := expand(allPacked)
			require.NoError(t, err)
			require.True(t, bytes.Equal(all, got), "files end to end")
		})
	}
}

func TestManyXZBlocksAndPaddedStreams(t *testing.T) {
	data := lztest.Sample(20_000)
	first := byXZ(xz.WriterConfig{BlockSize: 64, NoCheckSum: true}).pack(t, data)
	got, err := expand(slices.Concat(first, make([]byte, 8), packers()["xz"].pack(t, data), make([]byte, 4)))
	require.NoError(t, err)
	assert.True(t, bytes.Equal(slices.Concat(data, data), got))
}

func TestLimitAndCut(t *testing.T) {
	data := mixture()
	for name, p := range packers() {
		t.Run(name, func(t *testing.T) {
			packed := p.pack(t, data)
			_, err := expandWithin(packed, len(data))
			require.NoError(t, err)
			_, err = expandWithin(packed, len(data)-1)
			require.ErrorIs(t, err, ErrLimit)

			got, err := expand(packed[:len(packed)*3/4])
			require.ErrorIs(t, err, lz.ErrCorrupt)
			assert.Greater(t, len(got), 100_000)
			assert.True(t, bytes.HasPrefix(data, got))
		})
	}
}

func TestNoCryptographyIsLinkedIn(t *testing.T) {
	packages, err := exec.Command("go", "list", "-deps", "libstuwx/capi", "libstuwx/cmd/...").Output()
	require.NoError(t, err)
	assert.Contains(t, string(packages), "libstuwx/internal/decompress\n")
	assert.NotContains(t, string(packages), "crypto")
}

// fuzz holds us to the library wherever both take a file, which we may read more leniently.
func fuzz(f *testing.F, suffix string, p packer, theirs func(io.Reader) (io.Reader, error)) {
	const limit = 1 << 18
	_, packed := fixtures(f)
	for name, file := range packed {
		if filepath.Ext(name) == suffix {
			f.Add(file)
		}
	}
	for _, size := range []int{3, 100, 2000} {
		f.Add(p.pack(f, lztest.Sample(size)))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		got, err := expandWithin(file, limit)
		if err != nil || theirs == nil {
			return
		}
		if r, err := theirs(bytes.NewReader(file)); err == nil {
			if want, err := io.ReadAll(r); err == nil {
				require.True(t, bytes.Equal(want, got))
			}
		}
	})
}

// The library would set aside whatever dictionary a header claims.
func FuzzXZ(f *testing.F) { fuzz(f, ".xz", byXZ(xz.WriterConfig{NoCheckSum: true}), nil) }

func FuzzGzip(f *testing.F) {
	fuzz(f, ".gz", packers()["gzip"], func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) })
}
