// Package parallel is the only place where the library starts goroutines. None outlives the call
// that started it, so an idle library has no work in flight when its host forks.
package parallel

import (
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Workers returns how many tasks can run at once.
func Workers() int { return runtime.GOMAXPROCS(0) }

// Aside runs a task that yields often, and waits for it. The goroutine of a call from C is bound to
// its thread, where every yield would cost two thread switches.
func Aside(task func()) {
	var helper sync.WaitGroup
	helper.Go(task)
	helper.Wait()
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
		helpers sync.WaitGroup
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
	for worker := 1; worker < workers; worker++ {
		helpers.Go(func() { work(worker) })
	}
	work(0)
	helpers.Wait()
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
}
