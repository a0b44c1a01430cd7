// Command capi is the C interface of libst and libuwx, built with -buildmode=c-shared or c-archive.
//
// A public function is a gate in C (see gate.h) in front of a Go export of the same name with the
// prefix go_. The export checks its arguments, makes one call, and writes the outputs.
package main

// #cgo CFLAGS: -I${SRCDIR}/../include -D_GNU_SOURCE -Wall -Wextra -Werror -Wno-unused-parameter
import "C"

func main() {}
