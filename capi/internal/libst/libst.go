// Package libst defines the st_ and stx_ functions. A subject has a C file, whose entries (see entry.h)
// pass the gate, and a Go file of the same name, whose exports ask package core.
package libst

// #cgo CFLAGS: -I${SRCDIR}/.. -I${SRCDIR}/../../../include -D_GNU_SOURCE -Wall -Wextra -Werror -Wno-unused-parameter
import "C"

import _ "libstuwx/capi/internal/warm" // for its C
