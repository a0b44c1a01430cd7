package main

import "C"

import "runtime/debug"

// contain keeps a panic or a memory fault from reaching the host. Every export begins with
//
//	defer contain(catchFaults(), &result, failure)
//
// and so returns failure in that event.
func contain(caughtBefore bool, result *C.int, failure C.int) {
	debug.SetPanicOnFault(caughtBefore)
	if recover() != nil {
		*result = failure
	}
}

// catchFaults makes a fault on this goroutine a panic, and returns the former setting.
func catchFaults() bool { return debug.SetPanicOnFault(true) }
