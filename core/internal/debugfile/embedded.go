package debugfile

import (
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
	if err != nil || file.SymbolCount() == 0 {
		f.Record(main.Path, RoleEmbedded, Unreadable)
		return nil
	}
	f.Record(main.Path, RoleEmbedded, Used)
	return file
}

func (f *Finder) unpack(packed []byte) (*elf.File, error) {
	expanded, err := unxz(packed, min(len(packed)*inflate.MaxRatio, maxEmbeddedSize))
	if err != nil {
		return nil, err
	}
	return elf.Open(arena.Clone(f.Arena, expanded), f.Arena)
}
