// Package decompress expands whole files that were compressed by xz, zstd, lz4 or gzip.
//
// The decoders below it are the project's own, because those of the libraries import crypto/*,
// which costs every host 32 MB and start-up time, and expand through a window on the Go heap.
// Nor does any read all of xz's filters. make bench-decompress compares their speed.
package decompress

import (
	"errors"

	"libstuwx/internal/decompress/inflate"
	"libstuwx/internal/decompress/lz"
	"libstuwx/internal/decompress/lz4"
	"libstuwx/internal/decompress/xz"
	"libstuwx/internal/decompress/zstd"
)

// ErrLimit says that the result would be larger than the caller allows.
var ErrLimit = errors.New("past the limit on decompressed size")

var errFormat = errors.New("not compressed by xz, zstd, lz4 or gzip")

// Is reports whether data begins like a compressed file.
func Is(data []byte) bool {
	return xz.Is(data) || zstd.Is(data) || lz4.Is(data) || inflate.IsGzip(data)
}

// File expands packed to at most limit bytes, and verifies its checksums. The result is the start of
// the last buffer that allocate returned. That gives zeroed memory, not all of which may be touched,
// and is called again only if the size could not be told beforehand.
//
// Beside lz.ErrCorrupt comes what was expanded before the damage or the cut, which is unchecked.
func File(packed []byte, limit int, allocate func(size int) []byte) ([]byte, error) {
	t := target{uint64(limit), allocate}
	switch {
	case xz.Is(packed):
		return t.unxz(packed)
	case zstd.Is(packed):
		return t.unzstd(packed)
	case lz4.Is(packed):
		return t.fill(lz4.Bound(packed), func(out []byte) (int, error) { return lz4.Expand(packed, out) })
	case inflate.IsGzip(packed):
		return t.gunzip(packed)
	}
	return nil, errFormat
}

type target struct {
	limit    uint64
	allocate func(size int) []byte
}

// fill runs expand on a buffer with room for size bytes, or as many as the limit allows.
func (t target) fill(size uint64, expand func(out []byte) (int, error)) ([]byte, error) {
	out := t.allocate(int(min(size, t.limit)) + lz.Slack)
	wrote, err := expand(out)
	if errors.Is(err, lz.ErrSize) && size >= t.limit {
		return nil, ErrLimit
	} else if err != nil && !errors.Is(err, lz.ErrCorrupt) {
		return nil, err
	}
	return out[:wrote], err
}

func (t target) unxz(packed []byte) ([]byte, error) {
	size := xz.Size(packed)
	if size > t.limit {
		return nil, ErrLimit
	}
	return t.fill(size, func(out []byte) (int, error) { return xz.Expand(packed, out) })
}

func (t target) unzstd(packed []byte) ([]byte, error) {
	least, most := zstd.Bounds(packed)
	if least > t.limit {
		return nil, ErrLimit
	}
	return t.fill(most, func(out []byte) (int, error) {
		decoder := new(zstd.Decoder)
		if err := decoder.Start(packed, out); err != nil {
			return 0, err
		}
		return decoder.Expand(len(out))
	})
}

func (t target) gunzip(packed []byte) ([]byte, error) {
	const usualRatio = 4
	for size := inflate.GuessGzipSize(packed); ; size = usualRatio * max(size, uint64(len(packed))) {
		result, err := t.fill(size, func(out []byte) (int, error) { return inflate.Gunzip(packed, out) })
		if !errors.Is(err, lz.ErrSize) {
			return result, err
		}
	}
}
