package core

import (
	"runtime/debug"
	"sync/atomic"
	"syscall"
	"time"

	"libstuwx/core/status"
)

// lifetime keeps an object's memory for as long as any call is using it.
type lifetime struct {
	// users counts the calls in progress and the open members, plus closedFlag.
	users    atomic.Int64
	released atomic.Bool
	// checkedAt is when the files were last seen unchanged, in nanoseconds.
	checkedAt atomic.Int64
	// bulkCalls counts the calls in progress that checked the files once for all their work.
	bulkCalls atomic.Int32
}

const closedFlag = 1 << 62

// Close gives back the object's memory, as soon as the calls in progress on other threads have
// returned. Later calls fail with status.InvalidObj.
func (o *Object) Close() error {
	if !o.hold() {
		return status.InvalidObj
	}
	o.users.Or(closedFlag)
	o.drop()
	return nil
}

func (o *Object) hold() bool {
	if o.users.Add(1) >= closedFlag {
		o.drop()
		return false
	}
	return true
}

func (o *Object) drop() {
	if o.users.Add(-1) == closedFlag {
		o.release()
	}
}

func (o *Object) release() {
	if o.released.Swap(true) {
		return
	}
	o.arena.Release()
	o.mapped.Close()
	if o.archive != nil {
		o.archive.drop()
	}
}

// enter begins a question about the contents. If it succeeds, the caller goes on with
//
//	defer o.leave(catchFaults(), &err)
func (o *Object) enter() error {
	if !o.hold() {
		return status.InvalidObj
	}
	if o.layout == nil {
		o.drop()
		return status.ArchiveOp
	}
	return nil
}

// leave ends a call, and turns a panic into its error: a read faults if the file has shrunk.
func (o *Object) leave(caughtBefore bool, err *error) {
	debug.SetPanicOnFault(caughtBefore)
	if cause := recover(); cause != nil {
		*err = errorFromPanic(cause)
	}
	o.drop()
}

func catchFaults() bool { return debug.SetPanicOnFault(true) }

func errorFromPanic(cause any) error {
	switch cause := cause.(type) {
	case syscall.Errno:
		return cause
	case interface{ Addr() uintptr }:
		return status.Errorf(status.ObjectInvalid, "the file was cut short while it was open")
	}
	return status.Errorf(status.ChunkInternal, "fault inside the library: %v", cause)
}

// unchanged must pass before anything new is read from the mapped files. Calls in quick
// succession share one look at them.
func (o *Object) unchanged() error {
	const trustedFor = 10 * time.Microsecond
	if o.bulkCalls.Load() > 0 || uint64(time.Now().UnixNano()-o.checkedAt.Load()) < uint64(trustedFor) {
		return nil
	}
	for holder := o; holder != nil; holder = holder.archive {
		if err := holder.mapped.Check(); err != nil {
			return err
		}
	}
	o.checkedAt.Store(time.Now().UnixNano())
	return nil
}

// inBulk runs work after one look at the files. If they have changed, each step looks for itself,
// so that what was decoded before still answers.
func (o *Object) inBulk(work func()) {
	if o.unchanged() == nil {
		o.bulkCalls.Add(1)
		defer o.bulkCalls.Add(-1)
	}
	work()
}
