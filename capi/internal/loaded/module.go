// Package loaded keeps the objects of the modules that are loaded in this process.
package loaded

import (
	"strings"
	"unsafe"

	"libstuwx/core"
	"libstuwx/internal/callframe"
	"libstuwx/internal/hostelf"
	"libstuwx/internal/modulefile"
	"libstuwx/internal/modules"
	"libstuwx/internal/procmaps"
)

// Module is a loaded program or library. Its path and segments are the loader's own memory.
type Module struct {
	Path     string
	Segments []hostelf.Segment
	Bias     uint64
	Identity uint64 // tells this build of the module from others
	Stamp    uint64 // changes when the file at Path is written or replaced
	IsVDSO   bool
}

// ownMemory reads a module in place, which needs no system call that a sandbox could forbid.
type ownMemory struct{ *modules.Module }

func (m ownMemory) Read(address uint64, into []byte) int {
	load := m.LoadAt(address-m.Bias, 1)
	if load == nil || !load.Has(hostelf.Read) {
		return 0
	}
	return copy(into, unsafe.Slice(*(**byte)(unsafe.Pointer(&address)), m.Bias+load.Vaddr+load.Memsz-address))
}

func (m *Module) described() *modules.Module {
	if m.IsVDSO {
		return &modules.Module{Name: procmaps.VDSO, Segments: m.Segments, Bias: m.Bias}
	}
	return &modules.Module{Name: strings.Clone(m.Path), Segments: m.Segments, Bias: m.Bias}
}

// open returns the module's object or nil, and whether that is all there is to be had. Without its
// file, a module has only the symbols that are in memory.
func (m *Module) open(options core.Options) (object *core.Object, isWhole bool) {
	module := m.described()
	space := modules.Space{Memory: ownMemory{module}, DebugDirs: options.DebugDirs}
	if space.Identify(module); !m.IsVDSO && space.IsBuiltAs(module, module.Name) {
		object, _ = modulefile.OpenPath(module, module.Name, options)
	}
	if object != nil {
		return object, true
	}
	// The loader's path may be relative to a directory that the process has left, or name a file
	// that has been moved, replaced or deleted.
	if maps, task, err := procmaps.Task(0).Maps(); err == nil {
		space.Maps, space.Directory = maps, task.Directory()
		space.Identify(module)
	}
	object, path, _ := modulefile.Open(&space, module, options)
	return object, object != nil && (path != "" || m.IsVDSO)
}

// CallFrames compiles the module's .debug_frame and, if asked, its .eh_frame.
func (m *Module) CallFrames(withEH bool, options core.Options) callframe.Table {
	object, _ := m.open(options)
	if object == nil {
		return callframe.Table{}
	}
	defer func() { _ = object.Close() }()
	return modulefile.CallFrames(object, m.described(), withEH)
}
