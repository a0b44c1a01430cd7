// Command trace prints an address in itself, and then the frames that Go's runtime has there.
package main

import "runtime"

//go:noinline
func report() {
	var callers [8]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(2, callers[:])])
	println(callers[0] - 1)
	for frame, _ := frames.Next(); frame.Function != "main.main"; frame, _ = frames.Next() {
		println(frame.Function, frame.File, frame.Line)
	}
}

func leaf() { report() }

//go:noinline
func outer() { leaf() }

func main() { outer() }
