package lookup

import (
	"libstuwx/core/internal/srcfile"
	"libstuwx/core/internal/symtab"
	"libstuwx/core/internal/unitindex"
)

// View shows C the tables that have been built so far. It lies in the arena, and
// capi/internal/warm/tables.h repeats its layout.
type View struct {
	units   unitindex.View
	files   srcfile.View
	symbols symtab.View
	// instructionMask is what Layout.InstructionAt keeps of an address.
	instructionMask uint64
}
