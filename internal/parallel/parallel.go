// Package parallel is the only way in which work is shared among threads. None of it outlives the
// call that started it, so an idle library has no work in flight when its host forks.
package parallel

import (
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Workers returns how many tasks can run at once.
func Workers() int { return runtime.GOMAXPROCS(0) }

// LeastShared is the size in bytes of the smallest input that is worth a second worker. The C
// library, whose workers are new threads, raises it.
var LeastShared = 0

// WorkersFor returns how many workers an input of that size is worth.
func WorkersFor(size int) int {
	if size < LeastShared {
		return 1
	}
	return Workers()
}

// Together calls work(0), and at the same time work(1) to work(workers-1), or as many of these as it
// can find threads for. It returns when all have. The C library puts its own in place of this one.
var Together = onGoroutines

func onGoroutines(workers int, work func(worker int)) {
	var helpers sync.WaitGroup
	for worker := 1; worker < workers; worker++ {
		helpers.Go(func() { work(worker) })
	}
	work(0)
	helpers.Wait()
}

// Each calls task for 0 to count-1 on at most the given number of workers, of which the caller is
// number 0. A panic or memory fault in any of them is raised again in the caller.
func Each(count, workers int, task func(worker, index int)) {
	if workers = min(workers, count); workers <= 1 {
		for index := range count {
			task(0, index)
		}
		return
	}
	var (
		next    atomic.Int64
		failure atomic.Pointer[any]
	)
	work := func(worker int) {
		defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
		defer func() {
			if cause := recover(); cause != nil {
				failure.Store(&cause)
			}
		}()
		for index := int(next.Add(1)) - 1; index < count; index = int(next.Add(1)) - 1 {
			task(worker, index)
		}
	}
	Together(workers, work)
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
}
