package guest

import "C"

// signalRoom is how much of a goroutine's stack is kept free. A host's signal handler that lacks
// SA_ONSTACK runs there, and nothing checks its bounds. The runtime is told never to shrink a stack.
const signalRoom = 96 << 10

//export go_adopt_thread
func go_adopt_thread() { growStack(-1) }

// growStack has a large frame, which it does not touch when index is negative.
//
//go:noinline
func growStack(index int) byte {
	if index < 0 {
		return 0
	}
	var room [signalRoom]byte
	room[index] = 1
	return room[index/2]
}
