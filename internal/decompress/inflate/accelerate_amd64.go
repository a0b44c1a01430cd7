package inflate

import "sync/atomic"

// support is 0 until the processor has been asked, which is slow in a virtual machine.
var support atomic.Int32

func canAccelerate() bool {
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

// decodeAwayFromEnds is codedBlock's loop, for as long as neither buffer is near its end.
//
//go:noescape
func decodeAwayFromEnds(d *Decoder) outcome

// sumVectors returns the sum of the bytes, and the sum of each times its distance from the end.
//
//go:noescape
func sumVectors(data []byte) (plain, weighted uint32)
