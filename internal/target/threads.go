package target

import (
	"errors"
	"math"
	"slices"
	"syscall"
	"time"

	"libstuwx/core/status"
	"libstuwx/internal/native"
	"libstuwx/internal/procmaps"
	"libstuwx/internal/ptrace"
	"libstuwx/internal/regset"
)

// Thread is a thread at one moment. It can be walked for as long as its process is open.
type Thread struct {
	ID   int
	Name string
	// Signal is the one that a core was written for, in the thread that took it.
	Signal syscall.Signal
	// Stopped is how long the thread was held.
	Stopped time.Duration
	// Frames is empty if the registers could not be read. Err says why the walk ended early.
	Frames []native.Frame
	Err    error

	process   *Process
	layout    *layout
	registers regset.Set
	// stack is nil in a core, which is its own copy.
	stack *stackCopy
}

// Threads reads and walks every thread. Those of a running process are stopped one after another.
// It fails if none can be read.
func (p *Process) Threads() ([]*Thread, error) {
	if err := p.enter(); err != nil {
		return nil, err
	}
	defer p.leave()
	if p.core == nil {
		return p.liveThreads()
	}
	// Nearly every frame has a word of the core to itself. Without this bound, a damaged core could
	// have many threads walk one long stack.
	const leafFrames = 64
	threads, unwalked := make([]*Thread, len(p.core.Threads)), p.core.Size()/8
	for i, t := range p.core.Threads {
		threads[i] = &Thread{ID: t.ID, Name: p.core.Name, Signal: t.Signal, process: p, layout: p.current.Load(), registers: t.Registers}
		threads[i].walk(unwalked + leafFrames)
		unwalked = max(unwalked-len(threads[i].Frames), 0)
	}
	return threads, nil
}

func (p *Process) liveThreads() ([]*Thread, error) {
	state, err := procmaps.Task(p.PID).Status()
	if err != nil {
		return nil, explain(err)
	}
	leader := state.Task("Tgid") // the user may have named any thread
	tasks, err := leader.Threads()
	if err != nil {
		return nil, explain(err)
	}
	c := capture{leader: leader, patience: patienceWithSleepers}
	var threads []*Thread
	for _, task := range tasks {
		t := &Thread{ID: int(task), process: p, layout: p.current.Load()}
		if err := c.read(t); !errors.Is(err, syscall.ESRCH) {
			if threads = append(threads, t); err != nil {
				t.Frames, t.Err = nil, explain(err)
			}
		}
	}
	switch {
	case len(threads) == 0:
		return nil, explain(syscall.ESRCH)
	case !slices.ContainsFunc(threads, func(t *Thread) bool { return t.Frames != nil }):
		return nil, threads[0].Err
	}
	return threads, nil
}

// patienceWithSleepers is how long, in all, to wait for threads to leave an uninterruptible sleep.
const patienceWithSleepers = 200 * time.Millisecond

// capture reads the threads of a running process.
type capture struct {
	leader   procmaps.Task
	patience time.Duration
	buffer   []byte
}

// read copies a little of the stack, and walks that once the thread runs again. If the walk asks for
// more, it all begins anew with a larger copy.
func (c *capture) read(t *Thread) error {
	task := procmaps.Task(t.ID)
	t.stack = newStackCopy(task)
	for {
		isAsleep, err := c.awaitWaking(t)
		if err != nil {
			return err
		}
		take := func(registers *regset.Set) {
			t.registers = *registers
			c.buffer = t.stack.read(registers.SP(), c.buffer[:0])
		}
		c.buffer = slices.Grow(c.buffer[:0], t.stack.size)
		if isAsleep {
			err = readAsleep(task, take)
		} else {
			var held time.Duration
			held, err = ptrace.Hold(c.leader, task, take)
			t.Stopped += held
		}
		if errors.Is(err, syscall.EAGAIN) {
			continue // it has just woken
		} else if err != nil {
			return err
		}
		t.stack.keep(c.buffer)
		if t.walk(math.MaxInt); t.Err == nil || !t.stack.widen() {
			if isAsleep && t.Err != nil {
				t.Err = status.Errorf(status.Code(syscall.EAGAIN), "the thread is in an uninterruptible sleep, so few of its registers are known")
			}
			return nil
		}
	}
}

// awaitWaking reports whether the thread stays where it could not be stopped, and so not let go either.
func (c *capture) awaitWaking(t *Thread) (isAsleep bool, err error) {
	const interval = 2 * time.Millisecond
	for {
		var state byte
		if state, t.Name, err = procmaps.Task(t.ID).State(); state != 'D' || c.patience <= 0 {
			return state == 'D', err
		}
		ptrace.Sleep(interval)
		c.patience -= interval
	}
}

func readAsleep(task procmaps.Task, take func(*regset.Set)) error {
	arguments, sp, ip, err := task.Blocked()
	if err != nil {
		return err
	}
	registers := regset.OfSystemCall(arguments, sp, ip)
	take(&registers)
	if _, laterSP, laterIP, err := task.Blocked(); err != nil || laterSP != sp || laterIP != ip {
		return syscall.EAGAIN
	}
	return nil
}

// ModuleAt returns the module that held a run-time address when the thread was read, or nil.
func (t *Thread) ModuleAt(address uint64) *Module { return t.layout.moduleAt(address) }

// Address returns where to look up a frame's names: in the call, unless there was none.
func Address(frame native.Frame) uint64 {
	if frame.Interrupted {
		return frame.IP
	}
	return frame.IP - 1
}

func (t *Thread) walk(maxFrames int) {
	w := &walker{Thread: t}
	var end native.End
	t.Frames, end = native.Walk(w, maxFrames)
	if t.Err = w.reason(end); len(t.Frames) > 1 && t.Frames[len(t.Frames)-1].IP == regset.Unknown {
		t.Frames = t.Frames[:len(t.Frames)-1]
	}
	if t.stack != nil {
		t.stack.missed = w.missed
	}
}

// Visit lets a walk by another driver, such as uwx_step, ask the thread one thing.
func (t *Thread) Visit(ask func(native.Target)) error {
	if err := t.process.enter(); err != nil {
		return err
	}
	defer t.process.leave()
	ask(&walker{Thread: t})
	return nil
}
