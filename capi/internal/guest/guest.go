// Package guest lets the Go runtime live in a C process: it holds the gate that every call passes, and
// deals with start-up, signals, fork and garbage collection. Other packages include only gate.h.
//
// The runtime has no threads. What it takes for its threads are fibers (see fibers.h), which a caller
// runs on its own thread whenever it has to wait for one. Work that is worth more threads gets helpers
// (see helpers.go), which enter Go as the host's threads do, and end before the call returns.
//
// No other package knows the runtime's insides. This one relies on these private facts of Go:
//
//   - The runtime reaches the kernel through the assembly functions futex, usleep, rtsigprocmask and
//     sigaltstack, and rt0_go calls args. The flags in mk/guest.mk put runtime_calls.go in their place.
//   - asmcgocall runs a C function on the thread's own stack, in any state and also without a g.
//   - A thread waits for another's next step by sleeping on a note, and holds no runtime lock then.
//     While _cgo_yield is set, such a sleep has a timeout of at most 10 ms, and one for a lock has none.
//   - The scheduler calls _cgo_yield at every turn. With gcstoptheworld=2, no other loop spins until a
//     thread that sleeps on a note has moved.
//   - Only the monitor thread calls usleep(20), as its first sleep, and any sleep may end early.
//   - runtime/cgo has x_cgo_sys_thread_create, x_cgo_init, x_cgo_thread_start, x_cgo_getstackbound,
//     x_cgo_sigaction, crosscall1 and _cgo_wait_runtime_init_done, as runtime_hooks.c declares them.
//   - The runtime maps its memory through x_cgo_mmap and x_cgo_munmap. The order and sizes of its first
//     requests, the beginning of its mheap and the use of heapRandSeed are as runtime_memory.c has them.
//   - It learns of a thread's end from its one pthread key.
//   - A g begins with its stack's bounds, and the current g is the runtime's only thread-local state.
//   - The environment and the auxiliary vector follow argv, and package syscall raises RLIMIT_NOFILE.
//   - Starting takes the address space that host_startup.c names.
//   - Only the scavenger sets a timer, and its state begins as runtime_calls.go declares it.
//
// And on these of glibc:
//
//   - setcontext may resume a context on another thread, and sets the mask without filtering it.
//   - The first 32 pthread keys need no malloc.
//   - fork resets the locks of malloc and stdio in the child, but not that of dl_iterate_phdr.
package guest

// #cgo CFLAGS: -D_GNU_SOURCE -Wall -Wextra -Werror -Wno-unused-parameter
// #cgo libst_guest CFLAGS: -DRUNTIME_CALLS_REPLACED
// // See runtime_hooks.c and runtime_memory.c. Binding at load keeps the loader's large frames off small signal stacks.
// #cgo LDFLAGS: -Wl,--wrap=x_cgo_sys_thread_create -Wl,--wrap=x_cgo_init -Wl,--wrap=x_cgo_thread_start
// #cgo LDFLAGS: -Wl,--wrap=x_cgo_getstackbound -Wl,--wrap=x_cgo_sigaction -Wl,--wrap=_cgo_yield
// #cgo LDFLAGS: -Wl,--wrap=x_cgo_mmap -Wl,--wrap=x_cgo_munmap -Wl,--wrap=pthread_key_create -Wl,-z,now
import "C"
