package catalog

import (
	"cmp"
	"slices"
)

// List is the numbers of files or procedures in a fixed order. The zero value is empty.
type List struct {
	items []uint64
	// ascending holds the positions of the items in order of their values.
	ascending []int32
}

func newList(items []uint64) List {
	ascending := make([]int32, len(items))
	for i := range ascending {
		ascending[i] = int32(i)
	}
	slices.SortFunc(ascending, func(a, b int32) int { return cmp.Compare(items[a], items[b]) })
	return List{items, ascending}
}

// Len returns the number of items.
func (l List) Len() int { return len(l.items) }

// At returns the item at a position.
func (l List) At(position int) uint64 { return l.items[position] }

// Position returns where an item stands, if it is in the list.
func (l List) Position(item uint64) (int, bool) {
	i, ok := slices.BinarySearchFunc(l.ascending, item, func(position int32, item uint64) int { return cmp.Compare(l.items[position], item) })
	if !ok {
		return 0, false
	}
	return int(l.ascending[i]), true
}
