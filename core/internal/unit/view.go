package unit

import (
	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/index"
	"libstuwx/core/internal/srcfile"
)

// View shows C the tables that a unit has decoded so far. capi/internal/warm/tables.h repeats its
// layout, and that of all it points to.
type View struct {
	starts index.RanksView
	places *packedPlace
	files  arena.Published[srcfile.Slot]
	procs  arena.Published[procedure]
	owners *scopeMap
	wide   *row
}
