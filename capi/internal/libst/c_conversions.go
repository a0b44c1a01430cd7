package libst

/*
#include <errno.h>
#include <st.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

// C.malloc aborts the process where this returns NULL.
static inline void *libst_allocate(size_t size) { return malloc(size); }

static inline int libst_print(const void *text, size_t size)
{
	errno = 0;
	return fwrite(text, 1, size, stdout) == size ? 0 : errno ? errno : EIO;
}
*/
import "C"

import (
	"math"
	"syscall"
	"unsafe"

	"libstuwx/core/status"
)

// stFaulted is the status of a libst call that met a panic or a memory fault.
const stFaulted = C.int(status.ObjectInvalid)

func stStatus(err error) C.int {
	if err == nil {
		return 0
	}
	return C.int(status.Of(err))
}

func stBool(holds bool) C.st_bool_t {
	if holds {
		return C.True
	}
	return C.False
}

// stDistance fits a distance in bytes into an int. One of 2 GiB or more is given as the largest.
func stDistance(bytes uint64) C.int { return C.int(min(bytes, math.MaxInt32)) }

// viewString returns the caller's string without copying it.
func viewString(text *C.char) (string, error) {
	if text == nil {
		return "", status.NullArgument
	}
	start, length := unsafe.Pointer(text), 0
	// Measured here and not by strlen, so that a bad pointer is a fault that can be contained.
	for *(*byte)(unsafe.Add(start, length)) != 0 {
		length++
	}
	return unsafe.String((*byte)(start), length), nil
}

// viewBytes returns the caller's buffer without copying it. Only an empty one may be NULL.
func viewBytes[Size C.uint | C.ulong](data unsafe.Pointer, size Size) ([]byte, error) {
	if data == nil && size != 0 {
		return nil, status.NullArgument
	}
	return unsafe.Slice((*byte)(data), size), nil
}

// noText is what C is given for an empty string, which in Go has no address.
const noText = "\x00"

// lendString returns the address of a string that ends in NUL and is not on the Go heap.
func lendString(text string) C.uintptr_t {
	if text == "" {
		text = noText
	}
	return C.uintptr_t(uintptr(unsafe.Pointer(unsafe.StringData(text))))
}

// lendBytes returns the address of bytes that are not on the Go heap.
func lendBytes(data []byte) C.uintptr_t {
	return C.uintptr_t(uintptr(unsafe.Pointer(unsafe.SliceData(data))))
}

// copyToBuffer writes as much of text as fits before a NUL, and returns how much did not.
func copyToBuffer(buffer *C.char, length C.int, text string) (lost int, err error) {
	if length < 1 {
		return 0, syscall.EINVAL
	}
	room := unsafe.Slice((*byte)(unsafe.Pointer(buffer)), min(int(length), len(text)+1))
	copied := copy(room[:len(room)-1], text)
	room[copied] = 0
	return len(text) - copied, nil
}

// cHeap is the memory of malloc and free.
type cHeap struct{}

func (cHeap) Allocate(size int) []byte {
	block := C.libst_allocate(C.size_t(size))
	if block == nil {
		return nil
	}
	return unsafe.Slice((*byte)(block), size)
}

func (cHeap) Free(block []byte) {
	if block != nil {
		C.free(unsafe.Pointer(unsafe.SliceData(block)))
	}
}

// copyToCHeap returns a copy of data from malloc, with a NUL beyond its length.
func copyToCHeap[Data string | []byte](data Data) ([]byte, error) {
	block := cHeap{}.Allocate(len(data) + 1)
	if block == nil {
		return nil, syscall.ENOMEM
	}
	block[copy(block, data)] = 0
	return block[:len(data)], nil
}

// printToStdout writes through C's stream, so that the text keeps its place among the caller's own.
// The stream may block, so no lock must be held.
func printToStdout(text []byte) C.int {
	return C.libst_print(unsafe.Pointer(unsafe.SliceData(text)), C.size_t(len(text)))
}
