package main

import (
	"bytes"
	"fmt"
	"math"
	"runtime/debug"

	"libstuwx/cmd/internal/logframe"
	"libstuwx/core"
)

// location is a link-time address in a module, or a note on why there is none, or neither.
type location struct {
	module  *module
	address uint64
	note    string
}

// locator turns the frames of a log, in their order, into locations.
type locator struct {
	moduleFinder
	// interrupted is set after the frame of a signal, when the next is not a return address.
	interrupted bool
	// running is the kernel's last exact frame, which some machines repeat at the top of the trace.
	running location
}

// smallestPage is the least by which loading moves an address.
const smallestPage = 4096

func (l *locator) locate(f *logframe.Frame) location {
	exact := !f.Returns || l.interrupted
	if l.interrupted = f.Base == logframe.Trampoline; l.interrupted {
		return location{}
	}
	m, note := l.find(f)
	if m == nil || f.Base == logframe.Absolute && !m.layout.Text.Contains(f.Offset) { // which is then some other number
		return location{note: note}
	}
	address, note := m.linkAddress(f)
	here := location{m, address, note}
	switch {
	case note != "":
	case f.Form == logframe.Backtrace && m.isSignalTrampoline(address):
		l.interrupted = true
	case exact && f.Form == logframe.Oops:
		l.running = here
	case exact || here == l.running:
	case m.layout.Narrow && address&1 != 0: // the bit may only stand for Thumb, and no call is shorter
		here.address -= 2
	default:
		here.address--
	}
	return here
}

// isSignalTrampoline knows the one in the C library of x86-64. Other machines have theirs in the vDSO.
func (m *module) isSignalTrampoline(address uint64) bool {
	const alignment, sigreturn = 16, "\x48\xc7\xc0\x0f\x00\x00\x00\x0f\x05" // mov $15, %rax; syscall
	if address%alignment != 0 {
		return false
	}
	return m.hasBytes(address, sigreturn)
}

// hasBytes reads the mapped file, which faults if that has been cut short since it was opened.
func (m *module) hasBytes(address uint64, want string) (has bool) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() { _ = recover() }()
	code, _ := m.Memory(address)
	return bytes.HasPrefix(code, []byte(want))
}

func (m *module) linkAddress(f *logframe.Frame) (address uint64, note string) {
	switch f.Base {
	case logframe.FromSymbol:
		return m.symbolAddress(f)
	case logframe.FromText:
		return m.layout.Text.Start + f.Offset, ""
	case logframe.FromFile:
		if address, err := m.OffsetAddress(f.Offset); err == nil {
			return address, ""
		}
		return 0, fmt.Sprintf("%s has no code at file offset %#x", m.Name(), f.Offset)
	case logframe.FromMapping:
		if start, ok := m.executableMapping(f.Size); ok && f.Offset < f.Size {
			return start + f.Offset, ""
		}
		return 0, fmt.Sprintf("%s has no executable mapping of %#x bytes", m.Name(), f.Size)
	}
	return f.Offset, ""
}

// executableMapping finds the start of the pages with code by their size. They are the whole text,
// unless the linker has kept read-only data apart.
func (m *module) executableMapping(size uint64) (start uint64, ok bool) {
	code := core.Range{Start: math.MaxUint64}
	for _, name := range [...]string{".init", ".plt", ".iplt", ".text", ".fini"} {
		if section, err := m.SectionRange(name); err == nil {
			code = core.Range{Start: min(code.Start, section.Start), End: max(code.End, section.End)}
		}
	}
	for _, r := range [...]core.Range{code, m.layout.Text} {
		if start = r.Start &^ (smallestPage - 1); (r.End-start+smallestPage-1)&^(smallestPage-1) == size {
			return start, true
		}
	}
	return 0, false
}

// symbolAddress gives a note in place of a guess among namesakes.
func (m *module) symbolAddress(f *logframe.Frame) (address uint64, note string) {
	namesakes := m.symbolsNamed(f.Symbol)
	if len(namesakes) == 0 {
		if f.IP != 0 && m.layout.Text.Start != 0 && !m.layout.Shared && m.layout.Text.Contains(f.IP) {
			return f.IP, "" // the program was loaded where it was linked
		}
		return 0, fmt.Sprintf("%s has no symbol %s", m.Name(), f.Symbol)
	}
	best, start, rivals := noFit, uint64(0), false
	for _, s := range namesakes {
		if fit := m.fitOf(s, f); fit > best {
			best, start, rivals = fit, s.start, false
		} else if fit == best && s.start != start {
			rivals = true
		}
	}
	switch {
	case best == noFit:
		return 0, fmt.Sprintf("%s in %s has another size, so that is another build", f.Symbol, m.Name())
	case rivals:
		return 0, fmt.Sprintf("%s has several functions named %s", m.Name(), f.Symbol)
	}
	return start + f.Offset, ""
}

// fit is how well a symbol agrees with what else a frame says.
type fit int

const (
	noFit fit = iota
	looseFit
	closeFit
	exactFit
)

func (m *module) fitOf(s symbol, f *logframe.Frame) fit {
	switch {
	case f.Form == logframe.Oops:
		return m.fitBySize(s, f.Size)
	case s.size != 0 && int64(f.Offset) > int64(s.size) && f.Form == logframe.Backtrace:
		return noFit
	case s.start+f.Offset == f.IP:
		return exactFit
	case (s.start+f.Offset-f.IP)%smallestPage == 0:
		return closeFit
	}
	return looseFit
}

// fitBySize allows for padding: the kernel's size is the distance to the next symbol, which for
// the last in a section of a module depends on how that was loaded.
func (m *module) fitBySize(s symbol, size uint64) fit {
	if s.size == size {
		return exactFit
	}
	if s.size > size {
		return noFit
	}
	_, offset, err := m.SymbolAt(s.start+size-1, core.TextSegment)
	if err == nil && offset != size-1 { // another symbol begins within
		if m.layout.Kind == core.KindOMAGIC && !m.code.Contains(s.start+size-1) {
			return looseFit
		}
		return noFit
	}
	if _, offset, err = m.SymbolAt(s.start+size, core.TextSegment); err == nil && offset == 0 {
		return exactFit
	}
	return looseFit
}
