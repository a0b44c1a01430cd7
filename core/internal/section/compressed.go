package section

import (
	"errors"

	"libstuwx/core/internal/arena"
	"libstuwx/core/status"
	"libstuwx/internal/decompress"
	"libstuwx/internal/decompress/inflate"
	"libstuwx/internal/decompress/lz"
	"libstuwx/internal/decompress/zstd"
)

// Method is a way to compress a section, numbered as in ELF.
type Method uint32

// The methods.
const (
	Zlib Method = 1
	Zstd Method = 2
)

// Anything may expand to the allowance. Past it, deflate's own highest ratio holds for every method.
const (
	expansionAllowance = 1 << 20
	maxRatio           = 1032
	maxExpandedSize    = 16 << 30
)

// wholeBelow is the size under which no byte of a section is given out before its checksum has passed.
const wholeBelow = 4 << 20

func limitFor(packed []byte) uint64 {
	return min(expansionAllowance+maxRatio*uint64(len(packed)), maxExpandedSize)
}

func expansionFailed(name string, packed []byte, err error) error {
	if errors.Is(err, decompress.ErrLimit) {
		return status.Errorf(status.Decompress, "%s is %v, %d bytes for its %d", name, err, limitFor(packed), len(packed))
	}
	return status.Errorf(status.Decompress, "%s: %v", name, err)
}

// Unpack returns data, expanded if it is a whole file that was compressed by xz, zstd or gzip.
func Unpack(name string, data []byte, a *arena.Arena) ([]byte, error) {
	if !decompress.Is(data) {
		return data, nil
	}
	expanded, err := decompress.File(data, int(limitFor(data)), func(size int) []byte { return arena.Make[byte](a, size) })
	if err != nil {
		return nil, expansionFailed(name, data, err)
	}
	return expanded, nil
}

type expander interface {
	Start(stream, out []byte) error
	Expand(want int) (ready int, err error)
}

// Compressed returns the section that stream expands to. Any failure takes back all of it, since
// damage may lie far before the place where it shows.
func Compressed(name string, method Method, stream []byte, size uint64, a *arena.Arena) *Data {
	switch {
	case size > limitFor(stream):
		return Failed(expansionFailed(name, stream, decompress.ErrLimit))
	case method != Zlib && method != Zstd:
		return Failed(status.Errorf(status.Decompress, "%s is compressed by unknown method %d", name, method))
	}
	var decoder expander
	var buffer []byte
	produce := func(want int) (_ []byte, ready int, err error) {
		if decoder == nil {
			buffer = arena.Make[byte](a, int(size)+lz.Slack)
			if method == Zlib {
				decoder = new(inflate.Decoder)
			} else {
				decoder = new(zstd.Decoder)
			}
			err = decoder.Start(stream, buffer)
		}
		if size < wholeBelow {
			want = int(size)
		}
		if err == nil {
			ready, err = decoder.Expand(want)
		}
		if err == nil && ready < want {
			err = lz.ErrSize
		}
		if err != nil {
			return nil, 0, expansionFailed(name, stream, err)
		}
		if ready == int(size) {
			decoder = nil // this was the last call
		}
		return buffer, ready, nil
	}
	if size == 0 { // nobody will ask for a byte, yet the size may be what is damaged
		_, _, err := produce(0)
		return Failed(err)
	}
	return Produced(int(size), produce)
}
