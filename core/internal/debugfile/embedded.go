package debugfile

import (
	"libstuwx/core/internal/elf"
	"libstuwx/core/internal/section"
	"libstuwx/core/status"
)

const embeddedName = ".gnu_debugdata"

// Embedded expands the small ELF file of symbols that main may carry in .gnu_debugdata.
func (f *Finder) Embedded(main Found) (*elf.File, error) {
	packed := main.Section(embeddedName)
	if packed == nil {
		return nil, nil
	}
	file, err := f.openEmbedded(packed)
	if err != nil || file.SymbolCount() == 0 {
		f.Record(main.Path, RoleEmbedded, Unreadable)
		return nil, err
	}
	f.Record(main.Path, RoleEmbedded, Used)
	return file, nil
}

func (f *Finder) openEmbedded(packed *section.Data) (*elf.File, error) {
	data, err := section.Unpack(embeddedName, packed.All(), f.Arena)
	switch {
	case packed.Err() != nil:
		return nil, packed.Err()
	case err != nil:
		return nil, err
	case !elf.Is(data):
		return nil, status.Errorf(status.Decompress, "%s holds no compressed ELF file", embeddedName)
	}
	return elf.Open(data, f.Arena)
}
