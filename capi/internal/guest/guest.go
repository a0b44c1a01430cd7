// Package guest lets the Go runtime live in a C process: it holds the gate that every call passes, and
// deals with start-up, signals, fork and garbage collection. Other packages include only gate.h.
//
// No other package knows the runtime's insides. This one relies on these private facts of Go:
//
//   - runtime/cgo makes every thread with pthread_create, and gives each but the first a block from
//     malloc that begins with its g and that it passes to free.
//   - It sets actions with sigaction, asks for stack bounds with pthread_getattr_np, and learns of a
//     thread's end from its one pthread key.
//   - The current g is the runtime's only thread-local variable.
//   - A thread unblocks signals once, as it first runs Go, and signal 33 is among them.
//   - The runtime reads the environment that follows argv, and package syscall raises RLIMIT_NOFILE.
//   - The scavenger sets no timer while less than a tenth of the heap is free.
//
// And on these of glibc:
//
//   - Signal 33 is kept from programs, and its handler ignores one that was sent with a value.
//   - Constructors are given argc and argv.
//   - A forked child reuses the stacks of its parent's threads, without calling malloc.
package guest

// #cgo CFLAGS: -D_GNU_SOURCE -Wall -Wextra -Werror -Wno-unused-parameter
import "C"
