// Command capi is the C interface of libst and libuwx, built with -buildmode=c-shared or c-archive.
//
// Its packages are in internal/. Each uses only those below it, in Go and in C:
//
//	libst      the st_ and stx_ functions
//	neighbours what is behind the old names of compat/: libexc, and HP-UX's module calls
//	libuwx     the uwx_ functions and U_STACK_TRACE
//	boundary   what the Go halves of all functions share: containing panics, handles, opening
//	warm       the search, in C, of tables that Go has built
//	guest      living in a C process: the gate, start-up, signals, fork and collection
//	loaded     the files of the running program's modules
//	tagged     comment sections and optimization symbols
//
// A public function is declared in include/ and defined in C, where it passes the gate (see
// internal/guest/gate.h) to a Go export of the same name with the prefix go_. The export checks its
// arguments, makes one call, and writes the outputs. exports.map says which names are public.
package main

import (
	_ "libstuwx/capi/internal/libst"
	_ "libstuwx/capi/internal/libuwx"
	_ "libstuwx/capi/internal/neighbours"
)

func main() {}
