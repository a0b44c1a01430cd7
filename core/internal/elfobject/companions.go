package elfobject

import (
	"sync"

	"libstuwx/core/internal/debugfile"
	"libstuwx/core/internal/dwarf"
	"libstuwx/core/internal/elf"
	"libstuwx/core/internal/section"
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
	pack, _ := c.pack.Get(func() (*container, error) {
		found := c.finder.Package([]string{c.main.Path, c.holder.Path}, func(file *elf.File) bool {
			return file.Section(".debug_cu_index") != nil
		})
		if found.File == nil {
			return nil, nil
		}
		return &container{File: found.File, sections: map[string]*section.Data{}}, nil
	})
	if pack == nil || !accept(pack) {
		c.finder.Split(c.main.Path, name, directory, accepts)
	}
}

// container is a file that many units ask for the same sections, which it expands only once.
type container struct {
	*elf.File
	mu       sync.Mutex
	sections map[string]*section.Data
}

func (c *container) Section(name string) *section.Data {
	c.mu.Lock()
	defer c.mu.Unlock()
	if _, known := c.sections[name]; !known {
		c.sections[name] = c.File.Section(name)
	}
	return c.sections[name]
}
