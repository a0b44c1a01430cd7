package main

import "unsafe"

// foreign returns count values at an address outside the Go heap.
func foreign[T any](address uintptr, count int) []T {
	return unsafe.Slice(*(**T)(unsafe.Pointer(&address)), count)
}

// borrowed returns the address at which C can read one of core's strings, or 0 for "".
func borrowed(text string) uintptr {
	if text == "" {
		return 0
	}
	return uintptr(unsafe.Pointer(unsafe.StringData(text)))
}
