//go:build !amd64

package lz

// CanAccelerate reports whether the decoders' loops in assembly can run.
func CanAccelerate() bool { return false }
