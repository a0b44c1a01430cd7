package core

import (
	"iter"

	"libstuwx/core/internal/catalog"
	"libstuwx/core/internal/srcfile"
)

// List is files or procedures in a fixed order. The zero value is empty.
type List[T File | Proc] struct{ list catalog.List }

// Len returns the number of items.
func (l List[T]) Len() int { return l.list.Len() }

// At returns the item at a position.
func (l List[T]) At(position int) T { return T(l.list.At(position)) }

// All yields the items in order.
func (l List[T]) All() iter.Seq[T] {
	return func(yield func(T) bool) {
		for i := 0; i < l.Len() && yield(l.At(i)); i++ {
		}
	}
}

// Position returns where an item stands, if it is in the list.
func (l List[T]) Position(item T) (int, bool) { return l.list.Position(uint64(item)) }

func askList[T File | Proc](o *Object, question func(*catalog.Catalog) (catalog.List, error)) (List[T], error) {
	list, err := ask(o, func() (catalog.List, error) { return question(o.catalog) })
	return List[T]{list}, err
}

// Procs lists the procedures in table order: those of each unit, then those that only a symbol
// tells of. It fails with status.SymbolTable for a stripped object that has none.
func (o *Object) Procs() (List[Proc], error) { return askList[Proc](o, (*catalog.Catalog).Procs) }

// ProcsByAddress lists the same procedures by entry address, those without code last.
func (o *Object) ProcsByAddress() (List[Proc], error) {
	return askList[Proc](o, (*catalog.Catalog).ProcsByAddress)
}

// Files lists the source files, headers included, in table order. It has every file that a
// lookup can give, and fails with status.SymbolTable for a stripped object that has none.
func (o *Object) Files() (List[File], error) { return askList[File](o, (*catalog.Catalog).Files) }

// FileProcs lists the procedures that a file holds, in table order.
func (o *Object) FileProcs(file File) (List[Proc], error) {
	return askList[Proc](o, func(c *catalog.Catalog) (catalog.List, error) { return c.FileProcs(srcfile.ID(file)) })
}
