package core

import (
	"cmp"
	"slices"

	"libstuwx/core/internal/lazy"
	"libstuwx/core/internal/model"
	"libstuwx/core/status"
	"libstuwx/internal/parallel"
)

// catalog is the lists behind the walks. Unlike a lookup, each reads the whole object.
type catalog struct {
	procs, procsByAddress lazy.Cell[List[Proc]]
	files                 lazy.Cell[fileCatalog]
}

type fileCatalog struct {
	List[File]
	procs map[File]List[Proc]
}

// listed is the frame of every walk.
func listed[T any](o *Object, cell *lazy.Cell[T], list func(*Object) (T, error)) (_ T, err error) {
	if err := o.enter(); err != nil {
		var none T
		return none, err
	}
	defer o.leave(catchFaults(), &err)
	if !cell.Filled() {
		o.inBulk(func() { cell.Fill(func() (T, error) { return list(o) }) })
	}
	return cell.Value, cell.Err
}

// Procs lists the procedures in table order: those of each unit, then those that only a symbol
// tells of. It fails with status.SymbolTable for a stripped object that has none.
func (o *Object) Procs() (List[Proc], error) { return listed(o, &o.catalog.procs, (*Object).listProcs) }

func (o *Object) listProcs() (List[Proc], error) {
	units, _ := o.allUnits()
	parallel.Each(len(units), parallel.Workers(), func(_, i int) { o.procTable(units[i]) })
	var procs []Proc
	for _, u := range units {
		for number := range u.procs.Value.procs {
			if p := u.procRef(number); !o.isCopy(p) {
				procs = append(procs, p.id)
			}
		}
	}
	functions := o.functions()
	described := len(procs)
	for i := 0; i < len(functions.Entries) && (functions.named || described > 0); i++ {
		if p := o.procOfSymbol(&functions.Entries[i].Value); p.unit == nil {
			procs = append(procs, p.id)
		}
	}
	slices.Sort(procs[described:])
	if len(procs) == 0 {
		if _, err := o.symbolTable(); err != nil {
			return List[Proc]{}, err
		}
		if o.reader.Stripped() {
			return List[Proc]{}, status.SymbolTable
		}
	}
	return newList(slices.Compact(procs)), nil
}

// isCopy recognises a description of code that another one answers for: each unit that uses an
// inline C++ function describes the one instance that the linker kept.
func (o *Object) isCopy(p procRef) bool {
	if p.entry == model.NoAddress {
		return false
	}
	s, _ := o.locate(p.entry)
	winner, ok := o.procedureOf(s)
	return ok && winner.unit != p.unit && winner.entry == p.entry
}

// ProcsByAddress lists the same procedures by entry address, those without code last.
func (o *Object) ProcsByAddress() (List[Proc], error) {
	return listed(o, &o.catalog.procsByAddress, func(o *Object) (List[Proc], error) {
		list, err := o.catalog.procs.Get(o.listProcs)
		procs := slices.Clone(list.items)
		entry := func(id Proc) uint64 {
			p, _ := o.resolveProc(id)
			return p.entry
		}
		slices.SortStableFunc(procs, func(a, b Proc) int { return cmp.Compare(entry(a), entry(b)) })
		return newList(procs), err
	})
}

// Files lists the source files, headers included, in table order. It has every file that a
// lookup can give, and fails with status.SymbolTable for a stripped object that has none.
func (o *Object) Files() (List[File], error) {
	files, err := listed(o, &o.catalog.files, (*Object).listFiles)
	return files.List, err
}

// FileProcs lists the procedures that a file holds, in table order.
func (o *Object) FileProcs(file File) (List[Proc], error) {
	files, err := listed(o, &o.catalog.files, (*Object).listFiles)
	if err == nil && file >= File(o.files.count.Load()) {
		err = status.FileRange
	}
	return files.procs[file], err
}

func (o *Object) listFiles() (fileCatalog, error) {
	var files []File
	held := map[File][]Proc{}
	add := func(file *sourceFile, procs ...Proc) {
		if file == nil {
			return
		}
		id := File(file.Value.id)
		if _, known := held[id]; !known {
			files = append(files, id)
		}
		held[id] = append(held[id], procs...)
	}
	procs, err := o.catalog.procs.Get(o.listProcs)
	units, _ := o.allUnits()
	for _, u := range units {
		for index := range o.unitFileSlots(u) {
			add(o.unitFile(u, uint32(index)))
		}
	}
	if len(o.unitGroups()) == 0 {
		for _, mark := range o.fileMarks() {
			add(o.markedFile(Symbol(mark)))
		}
	}
	for id := range procs.All() {
		p, _ := o.resolveProc(id)
		file, _ := o.procFile(p)
		add(file, id)
	}
	if len(files) == 0 {
		if err == nil && o.reader.Stripped() {
			err = status.SymbolTable
		}
		return fileCatalog{}, err
	}
	catalog := fileCatalog{newList(files), map[File]List[Proc]{}}
	for file, procs := range held {
		if len(procs) > 0 {
			catalog.procs[file] = newList(procs)
		}
	}
	return catalog, nil
}
