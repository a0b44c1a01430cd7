package boundary

import "unsafe"

// Foreign returns count values at an address outside the Go heap.
func Foreign[T any](address uintptr, count int) []T {
	return unsafe.Slice(*(**T)(unsafe.Pointer(&address)), count)
}

// Borrowed returns the address at which C can read one of core's strings, or 0 for "".
func Borrowed(text string) uintptr {
	if text == "" {
		return 0
	}
	return uintptr(unsafe.Pointer(unsafe.StringData(text)))
}
