package guest

// #include "host_startup.h"
import "C"

import (
	"runtime"
	"sort"
)

func init() {
	start, end := goCode()
	C.finish_startup(C.uintptr_t(start), C.uintptr_t(end))
}

// goCode returns the range of addresses that holds all Go code and no C.
func goCode() (start, end uintptr) {
	const farthest = 1 << 26
	var here [1]uintptr
	runtime.Callers(1, here[:])
	below := sort.Search(farthest, func(distance int) bool { return runtime.FuncForPC(here[0]-uintptr(distance)) == nil })
	above := sort.Search(farthest, func(distance int) bool { return runtime.FuncForPC(here[0]+uintptr(distance)) == nil })
	return here[0] - uintptr(below) + 1, here[0] + uintptr(above)
}
