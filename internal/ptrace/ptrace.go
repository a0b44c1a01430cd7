// Package ptrace stops one thread of another process for a moment, and leaves no trace of it.
//
// Whenever the tracer dies the kernel lets the thread go on, because of three rules. A thread is
// seized and interrupted, never sent SIGSTOP. Its stop is never waited for, since a wait takes from
// the kernel the signal that the thread was about to get. And only one thread is held at a time:
// attaching to a second would deadlock with an exec that waits for the first.
package ptrace

import (
	"errors"
	"runtime"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"libstuwx/core/status"
	"libstuwx/internal/procmaps"
	"libstuwx/internal/regset"
)

// Hold stops a thread of a process, calls read with its registers, and lets it go on. It returns how
// long the thread may have stood still. It fails with ESRCH if the thread has ended, and with EBUSY
// if it has a tracer.
//
// It waits for as long as the thread takes to stop, since only a stopped thread can be let go.
func Hold(process, thread procmaps.Task, read func(*regset.Set)) (held time.Duration, err error) {
	runtime.LockOSThread() // the tracer is a thread, not a process
	defer runtime.UnlockOSThread()
	t := tracee{process, thread}
	if err := t.seize(); err != nil {
		return 0, refusal(thread, err)
	}
	began := time.Now()
	stop, err := t.interrupt()
	if err != nil {
		return 0, err
	}
	defer func() {
		t.release(stop)
		held = time.Since(began)
	}()
	registers, err := t.registers()
	if err == nil {
		read(&registers)
	}
	return 0, err
}

type tracee struct{ process, thread procmaps.Task }

func errnoOf(_, _ uintptr, errno syscall.Errno) error {
	if errno != 0 {
		return errno
	}
	return nil
}

func (t *tracee) request(request, data uintptr) error {
	return errnoOf(syscall.Syscall6(syscall.SYS_PTRACE, request, uintptr(t.thread), 0, data, 0, 0))
}

func (t *tracee) transfer(request, address uintptr, data unsafe.Pointer) error {
	return errnoOf(syscall.RawSyscall6(syscall.SYS_PTRACE, request, uintptr(t.thread), address, uintptr(data), 0, 0))
}

// seize tries more than once, because a main thread refuses while another's exec is replacing it.
func (t *tracee) seize() (err error) {
	for range 3 {
		// A thread that ends untraced needs no reaping, so it is stopped on its way out.
		if err = t.request(unix.PTRACE_SEIZE, unix.PTRACE_O_TRACEEXIT); !errors.Is(err, syscall.EPERM) {
			break
		} else if isDead(t.thread) {
			return syscall.ESRCH
		}
	}
	return err
}

// interrupt returns once the thread has stopped, for whatever reason, and tells which.
func (t *tracee) interrupt() (stop unix.Siginfo, err error) {
	_ = t.request(unix.PTRACE_INTERRUPT, 0)
	for tries := 0; t.transfer(unix.PTRACE_GETSIGINFO, 0, unsafe.Pointer(&stop)) != nil; tries++ {
		if t.hasEnded(tries) {
			if t.thread == t.process {
				return stop, syscall.ESRCH
			}
			// A thread that calls exec takes the process's ID, and is still ours.
			if t.thread = t.process; t.request(unix.PTRACE_INTERRUPT, 0) != nil {
				return stop, syscall.ESRCH
			}
		}
		pause(tries)
	}
	return stop, nil
}

// pause lets the thread run. Most stop within microseconds, unless they must wait for a processor.
func pause(tries int) {
	const spins, step = 100, 10 * time.Microsecond
	if tries >= spins {
		Sleep(min(time.Duration(tries-spins)*step, time.Millisecond))
	}
}

// Sleep needs no timer of the runtime's, which the C library cannot have.
func Sleep(duration time.Duration) {
	span := syscall.NsecToTimespec(int64(duration))
	_ = syscall.Nanosleep(&span, nil)
}

// hasEnded reports whether the thread is dead or no longer ours. A dead one is handed back to its
// parent, unless that is this process, which must get the status itself.
func (t *tracee) hasEnded(tries int) bool {
	const exited, killed, dumped = 1, 2, 3
	const triesInASecond = 1000
	var event unix.Siginfo
	// A tracer is told of stops even if it asks only for exits.
	if err := unix.Waitid(unix.P_PID, int(t.thread), &event, unix.WEXITED|unix.WNOHANG|unix.WNOWAIT|unix.WALL, nil); err != nil {
		return !errors.Is(err, syscall.EINTR)
	}
	if event.Code != exited && event.Code != killed && event.Code != dumped {
		// The end of a main thread is not reported while others live. If all are dying, that passes.
		return t.thread == t.process && event.Signo == 0 && tries > triesInASecond && isDead(t.thread)
	}
	if state, _ := t.thread.Status(); t.thread != t.process || int(state.Task("PPid")) != syscall.Getpid() {
		_, _ = syscall.Wait4(int(t.thread), nil, unix.WNOHANG|unix.WALL, nil)
	}
	return true
}

func isDead(thread procmaps.Task) bool {
	state, _, err := thread.State()
	return errors.Is(err, syscall.ESRCH) || state == 'Z' || state == 'X'
}

// release hands on the signal that the thread stopped for, if it did.
func (t *tracee) release(stop unix.Siginfo) {
	event := stop.Code >> 8
	signal := uintptr(stop.Signo)
	if stop.Code&0xff == stop.Signo && (event == unix.PTRACE_EVENT_STOP || event == unix.PTRACE_EVENT_EXIT) {
		signal = 0
	}
	if event == unix.PTRACE_EVENT_STOP && syscall.Signal(stop.Signo) == syscall.SIGTRAP || signal != 0 {
		t.resumeEndlessWait()
	}
	// Only SIGKILL takes a thread out of its stop. It may stop once more as it exits.
	for tries := 0; t.request(unix.PTRACE_DETACH, signal) != nil && !t.hasEnded(tries); tries++ {
		pause(tries)
	}
}

func (t *tracee) registers() (set regset.Set, err error) {
	kinds := []uint32{regset.General}
	if runtime.GOARCH == "arm64" {
		kinds = append(kinds, regset.SignatureMasks, regset.VectorLength)
	}
	var data [512]byte
	for _, kind := range kinds {
		place := unix.Iovec{Base: &data[0]}
		place.SetLen(len(data))
		err := t.transfer(unix.PTRACE_GETREGSET, uintptr(kind), unsafe.Pointer(&place))
		if isTaken := err == nil && set.Take(kind, data[:place.Len]); isTaken || kind != regset.General {
			continue
		} else if err == nil {
			err = status.Errorf(status.Code(syscall.ENOEXEC), "the process is of another machine: it runs 32-bit code")
		}
		return set, err
	}
	return set, nil
}

// refusal finds the cause of EPERM, which ptrace gives for many.
func refusal(thread procmaps.Task, err error) error {
	if !errors.Is(err, syscall.EPERM) {
		return err
	}
	state, _ := thread.Status()
	switch tracer := state.Task("TracerPid"); {
	case state == "":
		return syscall.ESRCH
	case tracer != 0:
		_, name, _ := tracer.State()
		return status.Errorf(status.Code(syscall.EBUSY), "it is already traced by process %d (%s)", tracer, name)
	case int(state.Task("Tgid")) == syscall.Getpid():
		return status.Errorf(status.Code(syscall.EPERM), "a process cannot stop its own threads")
	}
	return NoPermission()
}

// NoPermission explains the refusal to let this process look into another.
func NoPermission() error {
	var scope [1]byte
	if procmaps.ReadFileAt("/proc/sys/kernel/yama/ptrace_scope", 0, scope[:]) == 1 && scope[0] != '0' {
		return status.Errorf(status.Code(syscall.EPERM), "no permission to trace it: kernel.yama.ptrace_scope is %c", scope[0])
	}
	return status.Errorf(status.Code(syscall.EPERM), "no permission to trace it: that takes the same user or CAP_SYS_PTRACE")
}
