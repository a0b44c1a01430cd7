package process

import (
	"syscall"
	"time"

	"libstuwx/internal/target"
)

// Thread is a thread at one moment.
type Thread struct {
	ID int
	// Name is the thread's own in a running process, and the command's in a core.
	Name string
	// Signal is the one that a core was written for, in the thread that took it; otherwise 0.
	Signal syscall.Signal
	// Stopped is how long the thread was held.
	Stopped time.Duration
	// Frames begins with the innermost.
	Frames []Frame
	// Err says why Frames ends before the bottom of the stack.
	Err error
}

// Frame is a physical frame. Module.Object tells its function and its inlined calls, given Address.
type Frame struct {
	// IP is a return address, except in the first frame and in one that a signal interrupted.
	IP, SP uint64
	// Module is nil if IP is in none.
	Module *Module
	// Address is the link-time address in Module of the instruction that the frame is executing.
	Address uint64
	// IsSignal marks the trampoline through which a signal handler returns.
	IsSignal bool
}

// Threads walks every thread. Those of a running process are stopped one after another, each only
// while its registers and stack are copied, and those that end meanwhile are left out.
//
// It fails if no thread can be read: with EPERM for want of permission or if the process is this one,
// EBUSY if it is already traced, ESRCH if it is gone, and ENOEXEC if it is of another machine.
func (p *Process) Threads() ([]Thread, error) {
	found, err := p.target.Threads()
	var threads []Thread
	modules := map[*target.Module]*Module{nil: nil}
	for _, t := range found {
		frames := make([]Frame, len(t.Frames))
		for i, f := range t.Frames {
			m := t.ModuleAt(target.Address(f))
			if _, isKnown := modules[m]; !isKnown {
				modules[m] = new(moduleOf(m))
			}
			if frames[i] = (Frame{IP: f.IP, SP: f.SP, Module: modules[m], IsSignal: f.IsSignal}); m != nil {
				frames[i].Address = target.Address(f) - m.Bias
			}
		}
		threads = append(threads, Thread{t.ID, t.Name, t.Signal, t.Stopped, frames, t.Err})
	}
	return threads, err
}
