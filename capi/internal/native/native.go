// Package native steps the running program's own stack. It is all C, because it must work in a signal
// handler, inside malloc and without the Go runtime. Its interface is native.h.
package native

// #cgo CFLAGS: -I${SRCDIR}/.. -I${SRCDIR}/../../../include -D_GNU_SOURCE -Wall -Wextra -Werror -Wno-unused-parameter
import "C"

import _ "libstuwx/capi/internal/guest" // for its C
