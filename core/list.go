package core

import (
	"cmp"
	"iter"
	"slices"
)

// List is files or procedures in a fixed order. The zero value is empty.
type List[T File | Proc] struct {
	items []T
	// ascending holds the positions of the items in order of their values.
	ascending []int32
}

func newList[T File | Proc](items []T) List[T] {
	ascending := make([]int32, len(items))
	for i := range ascending {
		ascending[i] = int32(i)
	}
	slices.SortFunc(ascending, func(a, b int32) int { return cmp.Compare(items[a], items[b]) })
	return List[T]{items, ascending}
}

// Len returns the number of items.
func (l List[T]) Len() int { return len(l.items) }

// At returns the item at a position.
func (l List[T]) At(position int) T { return l.items[position] }

// All yields the items in order.
func (l List[T]) All() iter.Seq[T] { return slices.Values(l.items) }

// Position returns where an item stands, if it is in the list.
func (l List[T]) Position(item T) (int, bool) {
	i, ok := slices.BinarySearchFunc(l.ascending, item, func(position int32, item T) int { return cmp.Compare(l.items[position], item) })
	if !ok {
		return 0, false
	}
	return int(l.ascending[i]), true
}
