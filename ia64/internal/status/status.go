// Package status lists the results of unwinding, with the values of uwx.h.
//
// The decoders keep a Code, not an error: with no pointer among their results, their state can
// stay on the stack.
package status

import "strconv"

// Code is a result. Being one byte, it becomes an error without allocating.
type Code int8

// The codes.
const (
	OK             Code = 0
	Bottom         Code = 1
	ABIFrame       Code = 2
	ReadTable      Code = -5
	ReadInfo       Code = -6
	ReadStack      Code = -7
	ReadBacking    Code = -8
	ReadRegister   Code = -9
	NoEntry        Code = -10
	BadDescriptor  Code = -12
	Underflow      Code = -14
	UndefinedLabel Code = -15
	BadRegister    Code = -16
	CannotUnwind   Code = -17
	NoCallbacks    Code = -18
	NoContext      Code = -19
)

// Err returns the code as an error, or nil for OK.
func (c Code) Err() error {
	if c == OK {
		return nil
	}
	return c
}

func (c Code) Error() string {
	switch c {
	case Bottom:
		return "the frame is the outermost"
	case ABIFrame:
		return "the frame is an ABI frame"
	case ReadTable:
		return "cannot read the unwind table"
	case ReadInfo:
		return "cannot read the info block"
	case ReadStack:
		return "cannot read the memory stack"
	case ReadBacking:
		return "cannot read the backing store"
	case ReadRegister:
		return "cannot read a register of the starting context"
	case NoEntry:
		return "no unwind data covers the frame"
	case BadDescriptor:
		return "an unwind descriptor is invalid or cut short"
	case Underflow:
		return "an epilogue closes more prologues than are open"
	case UndefinedLabel:
		return "a state is copied from an undefined label"
	case BadRegister:
		return "the call does not take this register"
	case CannotUnwind:
		return "the frame cannot be unwound, or the stack loops"
	case NoCallbacks:
		return "the target cannot be read"
	case NoContext:
		return "there is no current frame"
	}
	return "unwind status " + strconv.Itoa(int(c))
}
