//go:build !cgo || !(amd64 || arm64)

package native

// Walk needs the stepper, which is C for two machines.
func Walk(Target, int) ([]Frame, End) { return nil, Unsupported }

// Allocate returns zeroed memory.
func Allocate(size int) []byte { return make([]byte, size) }

// Free leaves the memory to the collector.
func Free([]byte) {}
