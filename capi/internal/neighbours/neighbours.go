// Package neighbours does the work of the calls that old programs use beside libst and libuwx: Tru64's
// stack walker, and HP-UX's module calls. st_compat.h declares them, and compat/ gives them their old
// names. It is all C, because they are called from signal handlers and from inside malloc.
package neighbours

// #cgo CFLAGS: -I${SRCDIR}/.. -I${SRCDIR}/../../../internal -I${SRCDIR}/../../../include -I${SRCDIR}/../../../compat
// #cgo CFLAGS: -D_GNU_SOURCE -Wall -Wextra -Werror -Wno-unused-parameter
import "C"

import _ "libstuwx/capi/internal/libuwx" // for its C
