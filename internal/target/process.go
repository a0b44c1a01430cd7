// Package target is another process, running or in a core: its modules with their objects open, and
// its threads as they were for a moment. Package process and the C library are its two faces.
package target

import (
	"errors"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
	"syscall"
	"unsafe"

	"libstuwx/core"
	"libstuwx/core/status"
	"libstuwx/internal/modules"
	"libstuwx/internal/native"
	"libstuwx/internal/procmaps"
	"libstuwx/internal/ptrace"
)

// Options are those of package process.
type Options struct {
	Objects          core.Options
	Sysroot, Program string
}

// Process is safe for concurrent use.
type Process struct {
	// PID is the ID that a core's process had, or the one that was asked for.
	PID     int
	options Options
	core    *coreFile // nil for a running process
	current atomic.Pointer[layout]
	scratch atomic.Pointer[sorting]

	// life is held for reading by each call, and for writing by Close.
	life     sync.RWMutex
	isClosed bool

	// mu guards what follows.
	mu sync.Mutex
	// opened has every module that was ever listed, since its strings are lent until Close.
	opened map[moduleKey]*Module
	copies map[string]string
}

// layout is the modules at one time.
type layout struct {
	memory  modules.Memory
	modules []*Module
	bounds  []native.Span // of each module, for searching
}

// Open reads the modules of a running process; 0 is this one.
func Open(pid int, options Options) (*Process, error) {
	if pid < 0 {
		return nil, explain(syscall.ESRCH)
	}
	return start(&Process{PID: pid, options: options})
}

func start(p *Process) (*Process, error) {
	p.opened, p.copies = map[moduleKey]*Module{}, map[string]string{}
	if err := p.Refresh(); err != nil {
		_ = p.Close()
		return nil, err
	}
	return p, nil
}

// explain words the failures of looking into a running process.
func explain(err error) error {
	switch {
	case errors.Is(err, syscall.ESRCH):
		return status.Errorf(status.Code(syscall.ESRCH), "no such process: it has ended, or never was")
	case errors.Is(err, syscall.EACCES), errors.Is(err, syscall.EPERM):
		return ptrace.NoPermission()
	}
	return err
}

// enter must be followed by a deferred leave if it succeeds.
func (p *Process) enter() error {
	if p.life.RLock(); p.isClosed {
		p.life.RUnlock()
		return status.InvalidObj
	}
	return nil
}

func (p *Process) leave() { p.life.RUnlock() }

// Refresh reads the list of modules again. After a failure the list is as it was.
func (p *Process) Refresh() error {
	if err := p.enter(); err != nil {
		return err
	}
	defer p.leave()
	p.mu.Lock()
	defer p.mu.Unlock()
	space, err := p.space()
	if err != nil {
		return err
	}
	space.Sysroot, space.DebugDirs = p.options.Sysroot, p.options.Objects.DebugDirs
	l := &layout{memory: space.Memory}
	for found := range space.Modules {
		m := p.module(space, found)
		l.modules, l.bounds = append(l.modules, m), append(l.bounds, native.Span{Start: m.Start, End: m.End})
	}
	p.current.Store(l)
	return nil
}

func (p *Process) space() (*modules.Space, error) {
	if p.core != nil {
		return p.core.space(p.options.Program), nil
	}
	space, err := modules.Live(procmaps.Task(p.PID))
	if err == nil && len(space.Maps) == 0 {
		return nil, status.Errorf(status.Code(syscall.ESRCH), "it has no memory: it has ended, or is a thread of the kernel")
	}
	return space, explain(err)
}

// Modules returns the modules in ascending order.
func (p *Process) Modules() ([]*Module, error) {
	if err := p.enter(); err != nil {
		return nil, err
	}
	defer p.leave()
	return slices.Clone(p.current.Load().modules), nil
}

// Truncation says so if the process is in a core that is cut short, and is otherwise nil.
func (p *Process) Truncation() error {
	if p.core == nil {
		return nil
	}
	return p.core.Truncation
}

// indexAt returns the number of the module whose extent holds address, or -1.
func (l *layout) indexAt(address uint64) int {
	low, high := 0, len(l.bounds)
	for low < high {
		if middle := (low + high) / 2; l.bounds[middle].End <= address {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if low == len(l.bounds) || address < l.bounds[low].Start {
		return -1
	}
	return low
}

func (l *layout) moduleAt(address uint64) *Module {
	if i := l.indexAt(address); i >= 0 && l.modules[i].LoadAt(address-l.modules[i].Bias, 1) != nil {
		return l.modules[i]
	}
	return nil
}

// read falls back on a module's file, for the code that a core leaves out and for a process that has ended.
func (l *layout) read(address uint64, into []byte) bool {
	n := l.memory.Read(address, into)
	if m := l.moduleAt(address + uint64(n)); n < len(into) && m != nil && m.Object != nil {
		stored, _ := m.Object.Memory(address + uint64(n) - m.Bias)
		n += copyMapped(into[n:], stored)
	}
	return n == len(into)
}

// survive is deferred around a read of a mapped file, which faults if the file has shrunk.
func survive(panickedOnFault bool) {
	debug.SetPanicOnFault(panickedOnFault)
	if cause := recover(); cause != nil {
		if _, isFault := cause.(interface{ Addr() uintptr }); !isFault {
			panic(cause)
		}
	}
}

func copyMapped(into, mapped []byte) int {
	defer survive(debug.SetPanicOnFault(true))
	return copy(into, mapped)
}

// keep returns a copy of bytes that C may read until Close, with a NUL after it. mu must be held.
func (p *Process) keep(bytes string) string {
	kept, isKept := p.copies[bytes]
	if !isKept {
		block := native.Allocate(len(bytes))
		kept = unsafe.String(unsafe.SliceData(block), copy(block, bytes))
		p.copies[kept] = kept
	}
	return kept
}

func bytesOf(kept string) []byte { return unsafe.Slice(unsafe.StringData(kept), len(kept)) }

// Close closes the modules' objects, once the calls in progress have returned.
func (p *Process) Close() error {
	p.life.Lock()
	defer p.life.Unlock()
	if p.isClosed {
		return status.InvalidObj
	}
	p.isClosed = true
	for _, m := range p.opened {
		m.close()
	}
	for _, kept := range p.copies {
		native.Free(bytesOf(kept))
	}
	if p.opened, p.copies = nil, nil; p.core != nil {
		p.core.release()
	}
	return nil
}
