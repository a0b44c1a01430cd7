package core

import (
	"slices"
	"unsafe"

	"libstuwx/core/internal/lookup"
	"libstuwx/core/internal/names"
	"libstuwx/core/internal/unit"
)

// Frame is one level of the calls at an address. What is unknown is empty or zero.
type Frame struct {
	// Function is the name in the form that was asked for, and RawName the name as stored.
	Function, RawName string
	File              string
	// In the innermost frame these are the address's own position; in the others, that of the
	// call to the frame before.
	Line, Column, Discriminator uint32
}

// The engine fills the caller's frames in place. This conversion compiles only while the two types
// have the same fields.
var _ = Frame(unit.Frame{})

func engineFrames(frames []Frame) []unit.Frame { return *(*[]unit.Frame)(unsafe.Pointer(&frames)) }

// publicFrames takes frames of which those from first on have the object's own strings.
func (o *Object) publicFrames(frames []unit.Frame, first int) []Frame {
	if o.copies != nil {
		for i := first; i < len(frames); i++ {
			f := &frames[i]
			f.Function, f.RawName, f.File = o.copies.String(f.Function), o.copies.String(f.RawName), o.copies.String(f.File)
		}
	}
	return *(*[]Frame)(unsafe.Pointer(&frames))
}

// Frames appends the frames of an address to into: the inlined calls from the innermost out, and
// then the physical procedure. The error says why the address has no line, or that its frames
// are incomplete; whatever is known is appended even then.
func (o *Object) Frames(address uint64, flags NameFlags, into []Frame) (frames []Frame, err error) {
	frames = into
	if err := o.enter(); err != nil {
		return frames, err
	}
	defer o.leave(catchFaults(), &err)
	found, err := o.lookup.Frames(address, names.Flags(flags), engineFrames(into))
	return o.publicFrames(found, len(into)), err
}

// Trace is what a stack trace shows of an address.
type Trace struct {
	// Function and Offset are what FunctionAt gives, or empty.
	Function string
	Offset   uint64
	// Frames is what Frames gives with no flags, but the innermost has no column or discriminator.
	Frames []Frame
}

// TraceAt refills trace, in less time than FunctionAt and Frames would take. The error is that of
// Frames.
func (o *Object) TraceAt(address uint64, trace *Trace) (err error) {
	trace.Function, trace.Offset, trace.Frames = "", 0, trace.Frames[:0]
	if err := o.enter(); err != nil {
		return err
	}
	defer o.leave(catchFaults(), &err)
	function, offset, frames, err := o.lookup.TraceAt(address, engineFrames(trace.Frames))
	trace.Function, trace.Offset, trace.Frames = o.copies.String(function), offset, o.publicFrames(frames, 0)
	return err
}

// Batch finds the frames of many addresses, and calls report once for each with its index and what
// Frames would give. With Options.Borrow the slice of frames is valid during that call only.
//
// While there are tables to decode it uses up to the given number of workers, and report may run
// on all of them at once; each passes its own number, from 0. One worker reports in order.
func (o *Object) Batch(addresses []uint64, flags NameFlags, workers int, report func(worker, index int, frames []Frame, miss error)) (err error) {
	if err := o.enter(); err != nil {
		return err
	}
	defer o.leave(catchFaults(), &err)
	take := *(*lookup.Report)(unsafe.Pointer(&report))
	if o.copies != nil {
		take = func(worker, index int, frames []unit.Frame, miss error) {
			report(worker, index, o.publicFrames(slices.Clone(frames), 0), miss)
		}
	}
	o.lookup.Batch(addresses, names.Flags(flags), workers, take)
	return nil
}
