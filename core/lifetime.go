package core

import (
	"runtime/debug"
	"sync/atomic"
	"syscall"

	"libstuwx/core/status"
)

// lifetime keeps an object's memory for as long as any call is using it.
type lifetime struct {
	// users counts the calls in progress and the open members, plus closedFlag.
	users    atomic.Int64
	released atomic.Bool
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
	o.copies.Forget()
	o.store.Release()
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

// ask puts a question between enter and leave.
func ask[T any](o *Object, question func() (T, error)) (answer T, err error) {
	if err := o.enter(); err != nil {
		return answer, err
	}
	defer o.leave(catchFaults(), &err)
	return question()
}

// askString is ask for one of the object's strings.
func askString(o *Object, question func() (string, error)) (string, error) {
	return ask(o, func() (string, error) {
		text, err := question()
		return o.copies.String(text), err
	})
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
