// Package prefetch brings memory into the cache ahead of its use.
package prefetch

import "unsafe"

// Sink takes what is read, so that the compiler keeps the read. Each thread needs its own.
type Sink byte

// Line reads the cache line at p. Nothing waits for the result, so the misses of a short loop
// overlap. A prefetch instruction would cost a call, since Go does not inline assembly.
func Line[T any](sink *Sink, p *T) { *sink = *(*Sink)(unsafe.Pointer(p)) }

// Text reads the start, middle and end of a string.
func Text(sink *Sink, text string) {
	if text != "" {
		Line(sink, unsafe.StringData(text))
		Line(sink, unsafe.StringData(text[len(text)/2:]))
		Line(sink, unsafe.StringData(text[len(text)-1:]))
	}
}
