// Package boundary holds what the Go halves of all public functions share.
package boundary

import "runtime/debug"

// Contain keeps a panic or a memory fault from reaching the host. Every export begins with
//
//	defer boundary.Contain(boundary.CatchFaults(), &result, failure)
//
// and so returns failure in that event.
func Contain[Status ~int32](caughtBefore bool, result *Status, failure Status) {
	debug.SetPanicOnFault(caughtBefore)
	if recover() != nil {
		*result = failure
	}
}

// CatchFaults makes a fault on this goroutine a panic, and returns the former setting.
func CatchFaults() bool { return debug.SetPanicOnFault(true) }
