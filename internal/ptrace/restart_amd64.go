package ptrace

import (
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// resumeEndlessWait undoes the EINTR with which a few system calls end after any stop. The kernel
// then makes the call again, unless a signal handler runs first. A wait with a time limit is left to
// fail, since it would start counting afresh.
func (t *tracee) resumeEndlessWait() {
	const restartUnlessHandled = -514 // ERESTARTNOHAND
	var r unix.PtraceRegs
	if t.transfer(unix.PTRACE_GETREGS, 0, unsafe.Pointer(&r)) != nil || int64(r.Rax) != -int64(syscall.EINTR) || r.Cs != code64 {
		return
	}
	isEndless := false
	switch r.Orig_rax {
	case unix.SYS_EPOLL_WAIT, unix.SYS_EPOLL_PWAIT:
		isEndless = int32(r.R10) < 0
	case unix.SYS_EPOLL_PWAIT2, unix.SYS_SEMTIMEDOP:
		isEndless = r.R10 == 0
	case unix.SYS_RT_SIGTIMEDWAIT:
		isEndless = r.Rdx == 0
	case unix.SYS_IO_GETEVENTS:
		isEndless = r.R8 == 0
	case unix.SYS_SEMOP:
		isEndless = true
	}
	if result := int64(restartUnlessHandled); isEndless {
		r.Rax = uint64(result)
		_ = t.transfer(unix.PTRACE_SETREGS, 0, unsafe.Pointer(&r))
	}
}

// code64 is the segment of 64-bit code. 32-bit code numbers its system calls otherwise.
const code64 = 0x33
