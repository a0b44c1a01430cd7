// Package status holds the outcomes of libst calls. Every error that package core returns carries one.
package status

import (
	"errors"
	"fmt"
	"syscall"
)

// Code is a libst status: zero for success, an errno if positive, a library code if negative.
type Code int32

type detailed struct {
	code   Code
	detail string
}

func (e *detailed) Error() string { return e.detail }
func (e *detailed) Unwrap() error { return e.code }

// Errorf returns an error that carries code and says more than the code's own message.
func Errorf(code Code, format string, args ...any) error {
	return &detailed{code, fmt.Sprintf(format, args...)}
}

// Of returns the code that err carries. An error that carries none counts as damage to the object.
func Of(err error) Code {
	switch e := err.(type) { //nolint:errorlint // Unwraps by hand because errors.As allocates.
	case nil:
		return OK
	case Code:
		return e
	case syscall.Errno:
		return Code(e)
	}
	if inner := errors.Unwrap(err); inner != nil {
		return Of(inner)
	}
	return ObjectInvalid
}
