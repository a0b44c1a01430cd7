package native

import (
	"libstuwx/internal/callframe"
	"libstuwx/internal/regset"
)

// Span is the addresses from Start up to, but not including, End.
type Span struct{ Start, End uint64 }

// Copy is bytes of another process, outside the Go heap, and the address that they had there.
type Copy struct {
	Bytes   []byte
	Address uint64
}

// Place is what a step needs to know of an address in a module.
type Place struct {
	Segment              Span
	Executable, IsLoader bool
	// Rules holds the module's .eh_frame and, at the addresses Header, its .eh_frame_hdr. Both are
	// empty if the module has no such pair.
	Rules  Copy
	Header Span
}

// Target is a thread of another process, or of a core. The bytes that it returns must be outside
// the Go heap, and last for as long as its walks do.
type Target interface {
	Registers() *regset.Set
	// ReadStack fills into from the stack as it was when the registers were read.
	ReadStack(address uint64, into []byte) bool
	// Read fills into from memory that seldom changes, such as code.
	Read(address uint64, into []byte) bool
	// Copy is Read for rules that the stepper must read in place.
	Copy(memory Span) (Copy, bool)
	PlaceOf(address uint64) (Place, bool)
	// FileTable returns the rules that are only in the file of the module at address, and its bias.
	FileTable(address uint64) (table callframe.Table, bias uint64)
	// UnwinderData returns the writable segment of libgcc_s, which keeps registered rules, or an empty span.
	UnwinderData() Span
}

// Frame is a physical frame.
type Frame struct {
	IP, SP uint64
	// Interrupted tells that IP is the next instruction to run, and no return address.
	Interrupted bool
	// IsSignal marks a signal trampoline.
	IsSignal bool
}

// End is why a walk ended.
type End int

// The ends of a walk.
const (
	Bottom End = iota
	NoModule
	NoRules
	DamagedRules
	UnreadableStack
	Loop
	Unsupported
)
