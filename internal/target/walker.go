package target

import (
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"libstuwx/core/status"
	"libstuwx/internal/callframe"
	"libstuwx/internal/hostelf"
	"libstuwx/internal/native"
	"libstuwx/internal/regset"
)

// walker is a thread as a native.Target, for one walk.
type walker struct {
	*Thread
	missed []uint64 // the first stack addresses that could not be read
}

func (w *walker) Registers() *regset.Set { return &w.registers }

func (w *walker) ReadStack(address uint64, into []byte) bool {
	const maxMissed = 32
	isRead := w.stack != nil && w.stack.Read(address, into) == len(into) || w.stack == nil && w.Read(address, into)
	if !isRead && len(w.missed) < maxMissed {
		w.missed = append(w.missed, address)
	}
	return isRead
}

func (w *walker) Read(address uint64, into []byte) bool { return w.layout.read(address, into) }

func (w *walker) Copy(memory native.Span) (native.Copy, bool) {
	if !w.Read(memory.End-1, make([]byte, 1)) {
		return native.Copy{}, false
	}
	bytes := make([]byte, memory.End-memory.Start)
	if !w.Read(memory.Start, bytes) {
		return native.Copy{}, false
	}
	w.process.mu.Lock()
	defer w.process.mu.Unlock()
	return native.Copy{Bytes: bytesOf(w.process.keep(string(bytes))), Address: memory.Start}, true
}

func (m *Module) span(load *hostelf.Segment) native.Span {
	return native.Span{Start: m.Bias + load.Vaddr, End: m.Bias + load.Vaddr + load.Memsz}
}

func (w *walker) PlaceOf(address uint64) (native.Place, bool) {
	m := w.ModuleAt(address)
	if m == nil {
		return native.Place{}, false
	}
	m.rulesOnce.Do(func() { m.copyRules(w.layout) })
	return native.Place{
		Segment: m.span(m.LoadAt(address-m.Bias, 1)), Executable: m.IsCode(address-m.Bias, 1),
		IsLoader: strings.HasPrefix(filepath.Base(m.Name), "ld-"), Rules: m.rules, Header: m.header,
	}, true
}

func (w *walker) FileTable(address uint64) (callframe.Table, uint64) {
	m := w.ModuleAt(address)
	if m == nil {
		return callframe.Table{}, 0
	}
	m.tableOnce.Do(m.compileTable)
	return m.table, m.Bias
}

func (w *walker) UnwinderData() (data native.Span) {
	for _, m := range w.layout.modules {
		// Some systems keep the library under a longer name, such as libgcc_s-14-20240801.so.1.
		if strings.HasPrefix(filepath.Base(m.Name), "libgcc_s") {
			for load := range m.Loads {
				data = m.span(load)
			}
		}
	}
	return data
}

// reason returns why a walk ended, or nil if it reached the bottom.
func (w *walker) reason(end native.End) error {
	switch end {
	case native.Bottom:
		return nil
	case native.Unsupported:
		return status.Errorf(status.Code(syscall.ENOTSUP), "walking a stack needs x86-64 or AArch64, and a build with cgo")
	case native.Loop:
		return status.Errorf(status.Code(syscall.ELOOP), "the stack loops")
	case native.UnreadableStack:
		return w.unreadable()
	}
	last := w.Frames[len(w.Frames)-1]
	switch m := w.ModuleAt(Address(last)); {
	case m == nil && w.process.core != nil && len(w.process.core.Files) == 0:
		return status.Errorf(status.AddrObj, "%#x is in no module, and the core lists no files", last.IP)
	case m == nil:
		return status.Errorf(status.AddrObj, "%#x is in no module: it is generated or newly loaded code, or the stack is damaged", last.IP)
	case end == native.DamagedRules:
		return status.Errorf(status.ObjectInvalid, "the unwind rules of %s are damaged at %#x", m.Name, last.IP)
	case m.hasTooManyRules.Load():
		return status.Errorf(status.Code(syscall.EFBIG), "the unwind rules of %s pass the limit of %d bytes", m.Name, callframe.MaxRecordBytes)
	case m.Path == "" && m.Err != nil:
		return status.Errorf(status.Of(m.Err), "no unwind rules for %#x: %v", last.IP, m.Err)
	default:
		return status.Errorf(status.AddrProc, "%s has no unwind rules for %#x", m.Name, last.IP)
	}
}

func (w *walker) unreadable() error {
	if c := w.process.core; c != nil && slices.ContainsFunc(w.missed, c.IsLost) {
		return status.Errorf(status.Code(syscall.ENODATA), "the core is truncated, and the rest of this stack is lost")
	}
	return status.Errorf(status.Code(syscall.EFAULT), "the stack cannot be read at %#x", w.missed[len(w.missed)-1])
}
