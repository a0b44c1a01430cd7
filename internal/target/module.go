package target

import (
	"cmp"
	"encoding/binary"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"libstuwx/core"
	"libstuwx/internal/callframe"
	"libstuwx/internal/hostelf"
	"libstuwx/internal/modulefile"
	"libstuwx/internal/modules"
	"libstuwx/internal/native"
	"libstuwx/internal/procmaps"
)

// Module is a module with its object open.
type Module struct {
	*modules.Module
	Start, End uint64
	// Object may be nil. Path is empty if the object was made from memory, and Err then says why.
	Object *core.Object
	Path   string
	Err    error
	// Texts are C strings that last until the process is closed.
	Texts struct{ Name, Path, BuildID, Err string }

	// The rules are copied when a walk first needs them. C reads them, and could not survive a fault.
	rulesOnce, tableOnce sync.Once
	rules                native.Copy
	header               native.Span
	table                callframe.Table
	hasTooManyRules      atomic.Bool
}

// moduleKey tells whether a refresh has met a module again.
type moduleKey struct {
	build string
	start uint64
}

func (p *Process) module(space *modules.Space, found *modules.Module) *Module {
	start, end := found.Extent()
	key := moduleKey{found.Fingerprint(), start}
	m := p.opened[key]
	if m == nil {
		m = &Module{Module: found, Start: start, End: end}
		if m.Object, m.Path, m.Err = modulefile.Open(space, found, p.options.Objects); m.Object != nil && found.Name == procmaps.VDSO {
			m.Err = nil
		}
		m.Err = cmp.Or(found.Excess, m.Err)
		if m.Texts.Name, m.Texts.Path, m.Texts.BuildID = p.keep(m.Name), p.keep(m.Path), p.keep(m.BuildID); m.Err != nil {
			m.Texts.Err = p.keep(m.Err.Error())
		}
		p.opened[key] = m
	}
	return m
}

func (m *Module) close() {
	if m.Object != nil {
		_ = m.Object.Close()
	}
	native.Free(m.rules.Bytes)
	native.Free(m.table.Data)
}

// copyRules copies the .eh_frame_hdr and the .eh_frame, if they are in one segment as usual.
func (m *Module) copyRules(l *layout) {
	const version, selfRelative32 = 1, 0x1b
	header := m.Segment(hostelf.SearchTable)
	var head [8]byte
	if header == nil || !l.read(m.Bias+header.Vaddr, head[:]) || head[0] != version || head[1] != selfRelative32 {
		return
	}
	records := header.Vaddr + 4 + uint64(int32(binary.NativeEndian.Uint32(head[4:])))
	load := m.LoadAt(header.Vaddr, header.Memsz)
	if load == nil || load != m.LoadAt(records, 1) {
		return
	}
	// Nothing in memory tells where the records end, unless the header follows them.
	start, end := records, header.Vaddr+header.Memsz
	if records > header.Vaddr {
		start, end = header.Vaddr, max(end, load.Vaddr+load.Filesz)
	}
	if !l.read(m.Bias+end-1, head[:1]) {
		return
	} else if end-start > callframe.MaxRecordBytes {
		m.hasTooManyRules.Store(true)
		return
	}
	if m.rules = (native.Copy{Bytes: native.Allocate(int(end - start)), Address: m.Bias + start}); l.read(m.rules.Address, m.rules.Bytes) {
		m.header = native.Span{Start: m.Bias + header.Vaddr, End: m.Bias + header.Vaddr + header.Memsz}
	}
}

func (m *Module) compileTable() {
	if m.Object != nil {
		defer survive(debug.SetPanicOnFault(true))
		table := modulefile.CallFrames(m.Object, m.Module, true)
		kept := native.Allocate(len(table.Data))
		copy(kept, table.Data)
		table.Data = kept
		if m.table = table; table.IsCut {
			m.hasTooManyRules.Store(true)
		}
	}
}
