package elfobject

import (
	"libstuwx/core/internal/debugfile"
	"libstuwx/core/internal/dwarf"
	"libstuwx/core/internal/elf"
)

// companions implements dwarf.Companions for the debugging data in holder.
type companions struct {
	*Object
	holder debugfile.Found
}

func (c companions) Alternate() dwarf.Container {
	file, _ := c.alternate.Get(func() (*elf.File, error) { return c.finder.Alternate(c.holder).File, nil })
	if file == nil {
		return nil
	}
	return file
}

func (c companions) FindSplit(name, directory string, accept func(dwarf.Container) bool) {
	accepts := func(file *elf.File) bool { return accept(file) }
	// A package is kept even if it lacks this unit, since it may well have the next.
	pack, _ := c.pack.Get(func() (*elf.File, error) {
		return c.finder.Package([]string{c.main.Path, c.holder.Path}, func(file *elf.File) bool {
			return file.Section(".debug_cu_index") != nil
		}).File, nil
	})
	if pack == nil || !accept(pack) {
		c.finder.Split(c.main.Path, name, directory, accepts)
	}
}
