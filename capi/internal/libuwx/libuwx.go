// Package libuwx defines the uwx_ functions and U_STACK_TRACE.
//
// An environment (env.h) holds one of two kinds of context. The itanium files unwind an Itanium target
// with package ia64, and the self files unwind the running program with package native. The rest serve
// both: context.c chooses between them, the frame files name the current frame, and find names any address.
package libuwx

// #cgo CFLAGS: -I${SRCDIR}/.. -I${SRCDIR}/../../../internal -I${SRCDIR}/../../../include -D_GNU_SOURCE -Wall -Wextra -Werror -Wno-unused-parameter
import "C"

import (
	_ "libstuwx/capi/internal/guest" // for its C
	_ "libstuwx/capi/internal/warm"  // for its C
	_ "libstuwx/internal/native"     // for its C
)
