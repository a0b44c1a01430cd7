// Package catalog makes the lists behind the walks over files and procedures. Unlike a lookup, each
// reads the whole object.
package catalog

import (
	"cmp"
	"slices"

	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/lookup"
	"libstuwx/core/internal/model"
	"libstuwx/core/internal/srcfile"
	"libstuwx/core/internal/unit"
	"libstuwx/core/status"
	"libstuwx/internal/parallel"
)

// Catalog is safe for concurrent use.
type Catalog struct {
	r                     *lookup.Resolver
	listsParts            bool
	procs, procsByAddress lazy.Cell[List]
	files                 lazy.Cell[fileLists]
}

type fileLists struct {
	all   List
	procs map[srcfile.ID]List
}

// New reads nothing. listParts is that of core.Options.
func New(r *lookup.Resolver, listParts bool) *Catalog { return &Catalog{r: r, listsParts: listParts} }

// listed fills a cell after one look at the files.
func listed[T any](c *Catalog, cell *lazy.Cell[T], list func() (T, error)) (T, error) {
	return cell.Get(func() (value T, err error) {
		c.r.Store.InBulk(func() { value, err = list() })
		return value, err
	})
}

// Procs lists the procedures of each unit, then those that only a symbol tells of.
func (c *Catalog) Procs() (List, error) { return listed(c, &c.procs, c.listProcs) }

func (c *Catalog) listProcs() (List, error) {
	units, _ := c.r.Units.All()
	parallel.Each(len(units), c.r.Store.Workers(), func(_, i int) { units[i].ProcCount() })
	var procs []uint64
	for _, u := range units {
		for number := range u.ProcCount() {
			if p := u.Proc(number); !c.isCopy(p) {
				procs = append(procs, uint64(c.r.Described(p).ID()))
			}
		}
	}
	if described := len(procs); c.r.Symbols.HasFunctions() || described > 0 {
		for piece := range c.r.Symbols.Pieces() {
			if p := c.r.ProcOfPiece(piece); !p.IsDescribed() {
				procs = append(procs, uint64(p.ID()))
			}
		}
		slices.Sort(procs[described:])
	}
	if len(procs) == 0 {
		if _, _, err := c.r.Symbols.Counts(); err != nil {
			return List{}, err
		}
		if c.r.Reader.Stripped() {
			return List{}, status.SymbolTable
		}
	}
	if procs = slices.Compact(procs); c.listsParts {
		procs = c.withParts(procs)
	}
	return newList(procs), nil
}

// withParts puts each procedure's parts after it, where eCOFF has alternate entries.
func (c *Catalog) withParts(procs []uint64) []uint64 {
	parts, all := c.r.PartsByOwner(), make([]uint64, 0, len(procs))
	for _, proc := range procs {
		all = append(all, proc)
		for _, part := range parts[lookup.ProcID(proc)] {
			all = append(all, uint64(part))
		}
	}
	return all
}

// isCopy recognises a description of code that another one answers for: each unit that uses an
// inline C++ function describes the one instance that the linker kept.
func (c *Catalog) isCopy(p unit.Proc) bool {
	if p.Entry() == model.NoAddress {
		return false
	}
	winner, ok := c.r.DescribedAt(p.Entry())
	return ok && winner.Unit() != p.Unit() && winner.Entry() == p.Entry()
}

// proc takes an item of Procs.
func (c *Catalog) proc(item uint64) lookup.Proc {
	p, _ := c.r.Proc(lookup.ProcID(item))
	return p
}

// ProcsByAddress lists the same procedures by entry address, those without code last.
func (c *Catalog) ProcsByAddress() (List, error) {
	return listed(c, &c.procsByAddress, func() (List, error) {
		list, err := c.Procs()
		procs := slices.Clone(list.items)
		slices.SortStableFunc(procs, func(a, b uint64) int { return cmp.Compare(c.proc(a).Entry(), c.proc(b).Entry()) })
		return newList(procs), err
	})
}

// Files lists every file that a lookup can give, in table order.
func (c *Catalog) Files() (List, error) {
	files, err := listed(c, &c.files, c.listFiles)
	return files.all, err
}

// FileProcs lists the procedures that a file holds, in table order.
func (c *Catalog) FileProcs(file srcfile.ID) (List, error) {
	files, err := listed(c, &c.files, c.listFiles)
	if err == nil && c.r.Files.Numbered(file) == nil {
		err = status.FileRange
	}
	return files.procs[file], err
}

func (c *Catalog) listFiles() (fileLists, error) {
	var files []uint64
	held := map[srcfile.ID][]uint64{}
	add := func(file *srcfile.File, procs ...uint64) {
		if file == nil {
			return
		}
		id := file.Value.ID()
		if _, known := held[id]; !known {
			files = append(files, uint64(id))
		}
		held[id] = append(held[id], procs...)
	}
	procs, err := c.Procs()
	units, _ := c.r.Units.All()
	seen := map[unit.FileList]bool{}
	for _, u := range units {
		if list := u.FileList(); !seen[list] {
			seen[list] = true
			for index := range u.FileCount() {
				add(u.File(index))
			}
		}
	}
	if c.r.Units.IsEmpty() {
		for mark := range c.r.Symbols.MarkSymbols() {
			add(c.r.MarkedFile(mark))
		}
	}
	for _, item := range procs.items {
		file, _ := c.proc(item).File()
		add(file, item)
	}
	if len(files) == 0 {
		if err == nil && c.r.Reader.Stripped() {
			err = status.SymbolTable
		}
		return fileLists{}, err
	}
	lists := fileLists{newList(files), map[srcfile.ID]List{}}
	for file, procs := range held {
		if len(procs) > 0 {
			lists.procs[file] = newList(procs)
		}
	}
	return lists, nil
}
