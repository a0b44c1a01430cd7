// Package prefetch brings memory into the cache ahead of its use.
package prefetch

import "unsafe"

// Sink takes what is read, so that the compiler keeps the read. Each thread needs its own.
type Sink byte

// Line reads the cache line at p. Nothing waits for the result, so the misses of a short loop
// overlap. A prefetch instruction would cost a call, since Go does not inline assembly.
func Line[T any](sink *Sink, p *T) { *sink = *(*Sink)(unsafe.Pointer(p)) }
