package debugfile

import (
	"bytes"
	"io"

	"github.com/ulikunitz/xz"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/elf"
	"libstuwx/core/internal/inflate"
)

// maxEmbeddedSize limits the expanded size of MiniDebugInfo.
const maxEmbeddedSize = 256 << 20

// Embedded expands the small ELF file of symbols that main may carry in .gnu_debugdata.
func (f *Finder) Embedded(main Found) *elf.File {
	packed := main.Section(".gnu_debugdata")
	if packed == nil {
		return nil
	}
	file, err := f.unpack(packed.All())
	if err != nil || !file.HasSymbols() {
		f.Record(main.Path, RoleEmbedded, Unreadable)
		return nil
	}
	f.Record(main.Path, RoleEmbedded, Used)
	return file
}

func (f *Finder) unpack(packed []byte) (*elf.File, error) {
	reader, err := xz.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	var expanded bytes.Buffer
	// A file cut off at the limit has lost its section headers, and so fails to open.
	if _, err := expanded.ReadFrom(io.LimitReader(reader, int64(min(len(packed)*inflate.MaxRatio, maxEmbeddedSize)))); err != nil {
		return nil, err
	}
	return elf.Open(arena.Clone(f.Arena, expanded.Bytes()), f.Arena)
}
