// Package native steps stacks of the host's own machine type. The stepper is all C, because it must work
// in a signal handler, inside malloc and without the Go runtime. Its interface is native.h.
package native

// #cgo CFLAGS: -I${SRCDIR}/../../include -D_GNU_SOURCE -Wall -Wextra -Werror -Wno-unused-parameter
import "C"
