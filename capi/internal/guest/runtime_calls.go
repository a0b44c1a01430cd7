//go:build libst_guest

package guest

// #include "runtime_hooks.h"
// #include "runtime_memory.h"
import "C"

import "unsafe"

// These take the place of functions of the runtime's, which calls them with its locks held, on any
// stack, and even without a g. So they must not grow the stack, allocate, or store a Go pointer.

//go:linkname asmcgocall runtime.asmcgocall
//go:noescape
func asmcgocall(function, argument unsafe.Pointer) int32

//go:linkname runtimeArgs runtime.args
func runtimeArgs(count int32, vector **byte)

//go:linkname futex runtime.futex
//go:nosplit
func futex(word uintptr, operation int32, value uint32, timeout, _ uintptr, _ uint32) int32 {
	call := C.struct_futex_call{word: C.uintptr_t(word), timeout: C.uintptr_t(timeout), operation: C.int(operation), value: C.int(value)}
	asmcgocall(C.runtime_futex, unsafe.Pointer(&call))
	return 0
}

//go:linkname usleep runtime.usleep
//go:nosplit
func usleep(microseconds uint32) {
	asmcgocall(C.runtime_usleep, unsafe.Pointer(&microseconds))
}

// Go would unblock SIGCHLD, SIGPROF and others, and so swallow what the host meant to wait for. Where
// it needs signals blocked, the gate has blocked them.
//
//go:linkname rtsigprocmask runtime.rtsigprocmask
//go:nosplit
func rtsigprocmask(_ int32, _, _ uintptr, _ int32) {}

type signalStack struct {
	start uintptr
	flags int32
	size  uintptr
}

// Told that all of memory is a signal stack, Go installs none of its own and handles a fault on any.
//
//go:linkname sigaltstack runtime.sigaltstack
//go:nosplit
func sigaltstack(_, present *signalStack) {
	if present != nil {
		*present = signalStack{start: C.ANY_STACK_START, size: C.ANY_STACK_SIZE}
	}
}

//go:linkname heapState runtime.mheap_
var heapState uintptr

//go:linkname heapSeed runtime.heapRandSeed
var heapSeed uintptr

//go:linkname args runtime.guestArgs
//go:nosplit
func args(int32, **byte) {
	C.runtime_heap_state = C.uintptr_t(uintptr(unsafe.Pointer(&heapState)))
	C.runtime_heap_seed = C.uintptr_t(uintptr(unsafe.Pointer(&heapSeed)))
	runtimeArgs(0, (**byte)(unsafe.Pointer(&C.runtime_arguments)))
}

// scavenger is the beginning of the state of the goroutine that gives free memory back in the background.
//
//go:linkname scavenger runtime.scavenger
var scavenger struct {
	_        [3]uintptr
	_        uint32
	isParked bool
}

// The scavenger paces itself with a timer, which opens two descriptors that a daemon may close, and would
// put a caller to sleep in epoll_wait. It has parked by now, and nothing wakes it if it seems to be awake.
func init() { scavenger.isParked = false }
