package ia64

import (
	"libstuwx/ia64/internal/memo"
	"libstuwx/ia64/internal/table"
)

// Space is a part of the target's state. The values are those of UWX_COPYIN_ in uwx.h.
type Space uint8

// The spaces.
const (
	MemoryStack  Space = 2
	BackingStore Space = 3
	Registers    Space = 4 // of the starting context; the address is a Reg
)

// Value is the content of a register. Only a floating-point register has a second word.
type Value struct {
	First, Second uint64
}

// Target is the program whose stack is walked.
type Target interface {
	// Lookup says how to unwind the code at source.IP, by filling in the rest of source. An
	// error is passed on to the Unwinder's caller.
	Lookup(source *Source) error
	// Release follows each successful Lookup, once the table, if any, has been searched.
	Release()
	// ReadUnwindData returns 4 or 8 bytes of a table or info block, the first in the lowest bits.
	ReadUnwindData(address uint64, size int) (bytes uint64, ok bool)
	// Read returns a value of 8 or 16 bytes. ErrNoCallbacks is passed on; any other error becomes
	// the Status for the space.
	Read(space Space, address uint64, size int) (Value, error)
	// ReadLinks reads two words of the backing store in turn, and returns how many it read before
	// a failure. Most steps need nothing else, so a target that is costly to reach is reached once.
	ReadLinks(rpAddress, pfsAddress uint64) (rp, pfs uint64, count int)
}

// SourceKind says what a Source locates.
type SourceKind uint8

// The kinds of source.
const (
	UnwindTable SourceKind = iota + 1 // TextBase, TableStart and TableEnd locate a table
	InfoBlock                         // Info and FunctionStart locate one function's descriptors
	Description                       // Describe has given the frame's rules
	ABIContext                        // the frame is of the kind ABICode
)

// Source is the answer to Target.Lookup.
type Source struct {
	IP     uint64 // the target may replace it with the address of equivalent code
	Kind   SourceKind
	Narrow bool // the data has HP-UX's 32-bit form
	HasGP  bool
	GP     uint64

	TextBase, TableStart, TableEnd uint64
	Info                           uint64
	FunctionStart                  uint64 // 0 if unknown
	ABICode                        int32

	rules ruleSet
}

// Widen returns the 64-bit address by which a 32-bit process means the low half of address.
func Widen(address uint64) uint64 { return table.Widen(address) }

// Cache is memory, of at least MinCacheWords words, in which an Unwinder remembers what it has
// decoded from unwind tables. Data is remembered for as long as Lookup gives the same table for
// its address. New memory must be zeroed or cleared.
type Cache []uint64

// MinCacheWords is the least length of a Cache.
const MinCacheWords = memo.MinWords

// Clear forgets everything.
func (c Cache) Clear() { memo.Memo(c).Clear() }

// Crowded reports whether room has run short since it was last called. A full cache starts afresh.
func (c Cache) Crowded() bool { return memo.Memo(c).Crowded() }

// CopyTo fills a larger cache with the contents of this one.
func (c Cache) CopyTo(larger Cache) { memo.Memo(c).CopyTo(memo.Memo(larger)) }

// Unwinder walks the stack of a target. All its fields must be set before use.
type Unwinder struct {
	*Context
	Target     Target
	Cache      Cache
	BigEndian  bool // the byte order of unwind data
	SkipFloats bool // steps leave the floating-point registers alone
}
