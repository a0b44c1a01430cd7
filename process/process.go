// Package process looks into another process, running or in a core file: it lists the modules, turns
// run-time addresses into frames, and walks the stacks of the threads.
//
// A module's file is found by its build ID, wherever the path as written no longer leads to it. Where
// no file is left, what memory holds of the module serves instead.
//
// Every error carries a code that status.Of returns. Walking needs cgo, and x86-64 or AArch64.
package process

import (
	"libstuwx/core"
	"libstuwx/internal/target"
)

// Options say where to find a process's files. The zero value suits most callers.
type Options struct {
	// Objects says how to open the modules.
	Objects core.Options
	// Sysroot is a copy of the process's root directory.
	Sysroot string
	// Program is the file of a core's program, if that is not where the core says.
	Program string
}

// Process is a running process or a core, with its modules open. It is safe for concurrent use.
type Process struct{ target *target.Process }

// Open reads the modules of a running process, or of this one if pid is 0. It does not stop the
// process. It fails with ESRCH if there is none, and with EPERM if that may not be looked into.
func Open(pid int, options Options) (*Process, error) {
	return wrap(target.Open(pid, target.Options(options)))
}

// OpenCore opens a core that Linux or gcore wrote, plain or compressed by zstd, xz, lz4 or gzip. It
// fails with ENOEXEC for one of another machine, and with ENODATA if it is so truncated that no
// thread is left.
func OpenCore(path string, options Options) (*Process, error) {
	return wrap(target.OpenCore(path, target.Options(options)))
}

func wrap(opened *target.Process, err error) (*Process, error) {
	if err != nil {
		return nil, err
	}
	return &Process{opened}, nil
}

// PID returns the ID that was given to Open, or that a core's process had.
func (p *Process) PID() int { return p.target.PID }

// Truncation returns an error that says so if a core is cut short, and otherwise nil.
func (p *Process) Truncation() error { return p.target.Truncation() }

// Refresh reads the list of modules again, as is needed after the process has loaded or unloaded
// one. After a failure the list is as it was.
func (p *Process) Refresh() error { return p.target.Refresh() }

// Close closes the objects of all modules that were ever listed. Later calls fail with
// status.InvalidObj.
func (p *Process) Close() error { return p.target.Close() }

// Module is a program or library that a process has loaded.
type Module struct {
	// Name is the path as the process's map has it, or a description in brackets such as [vdso].
	Name string
	// Start and End enclose its segments. Bias is what to add to a link-time address.
	Start, End, Bias uint64
	// BuildID is the bytes of the GNU build ID, or empty.
	BuildID string
	// Object belongs to the process, and takes link-time addresses. It is nil if nothing could be read.
	Object *core.Object
	// Path is where the module's file was found. It is empty if Object was made from memory.
	Path string
	// Err says why no file was found, or why Options.Program was passed over: ESTALE means
	// another build.
	Err error
}

func moduleOf(m *target.Module) Module {
	return Module{m.Name, m.Start, m.End, m.Bias, m.BuildID, m.Object, m.Path, m.Err}
}

// Modules returns the modules in ascending order.
func (p *Process) Modules() ([]Module, error) {
	found, err := p.target.Modules()
	var modules []Module
	for _, m := range found {
		modules = append(modules, moduleOf(m))
	}
	return modules, err
}

// Batch is core.Object.Batch for run-time addresses, but reports them a module at a time. An address
// in no module misses with status.AddrObj, and one in a module without its file with the module's
// Err. report must not call the process.
func (p *Process) Batch(addresses []uint64, flags core.NameFlags, workers int, report func(worker, index int, frames []core.Frame, miss error)) error {
	return p.target.Batch(addresses, flags, workers, report)
}
