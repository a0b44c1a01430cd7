package lz

import "sync/atomic"

// support is 0 until the processor has been asked, which is slow in a virtual machine.
var support atomic.Int32

// CanAccelerate reports whether the decoders' loops in assembly can run.
func CanAccelerate() bool {
	const absent, present = 1, 2
	if support.Load() == 0 {
		answer := int32(absent)
		if hasAVX2AndBMI2() {
			answer = present
		}
		support.Store(answer)
	}
	return support.Load() == present
}

func hasAVX2AndBMI2() bool
