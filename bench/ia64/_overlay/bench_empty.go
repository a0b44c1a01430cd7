package main

import "C"

import "runtime"

// Only the benchmark's build of the library has this file.

// The yardstick: a call into Go with no gate and no guard.
//
//export stx_bench_empty
func stx_bench_empty() {}

//export stx_bench_go_allocations
func stx_bench_go_allocations() C.long {
	runtime.ReadMemStats(&benchStats)
	return C.long(benchStats.Mallocs)
}

var benchStats runtime.MemStats
