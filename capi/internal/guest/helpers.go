package guest

// #include "helpers.h"
import "C"

import (
	"runtime/cgo"
	"sync/atomic"

	"libstuwx/internal/parallel"
)

// A helper is a thread that shares one piece of a call's work. Its caller makes it and waits for its
// end, so it has the caller's credentials and namespaces, and the process has none at rest.

// helperCount is of all callers' helpers. There is no gain in more than one for each other processor.
var helperCount atomic.Int32

// leastShared is a size of file whose decoding takes a few times as long as making and joining a helper.
const leastShared = 64 << 10

func init() { parallel.Together, parallel.LeastShared = withHelpers, leastShared }

func withHelpers(workers int, work func(worker int)) {
	if C.may_start_helpers() {
		var lastWorker atomic.Int32
		job := cgo.NewHandle(func() { work(int(lastWorker.Add(1))) })
		defer job.Delete()
		defer joinHelpers(startHelpers(workers-1, job))
	}
	work(0)
}

func startHelpers(most int, job cgo.Handle) []C.pthread_t {
	threads := make([]C.pthread_t, most)
	for started := range threads {
		if int(helperCount.Add(1)) >= parallel.Workers() || !C.start_helper(&threads[started], C.uintptr_t(job)) {
			helperCount.Add(-1)
			return threads[:started]
		}
	}
	return threads
}

func joinHelpers(threads []C.pthread_t) {
	for _, thread := range threads {
		C.join_helper(thread)
		helperCount.Add(-1)
	}
}

//export go_help
func go_help(job C.uintptr_t) { cgo.Handle(job).Value().(func())() }
