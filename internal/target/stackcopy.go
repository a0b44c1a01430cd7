package target

import (
	"slices"

	"libstuwx/internal/procmaps"
)

// A stack's end is not known, so the first copy is small, and each later one larger.
const (
	firstWindow, growth, maxWindow = 32 << 10, 4, 512 << 20
	maxAttempts                    = 10
	// belowSP covers x86-64's red zone, and the slots that lie below one that was missed.
	belowSP  = 256
	pageSize = 4096
)

// stackCopy is the parts of a running thread's memory that its walk needs: a window from the SP up,
// and one on each other stack that the walk has led to.
type stackCopy struct {
	task     procmaps.Task
	size     int      // of each window
	others   []uint64 // addresses on the other stacks
	attempts int

	windows []window
	bytes   []byte
	missed  []uint64 // what the last walk asked for in vain
}

type window struct {
	address      uint64
	offset, size int
}

func newStackCopy(task procmaps.Task) *stackCopy { return &stackCopy{task: task, size: firstWindow} }

// read appends the windows to buffer. This is all that is done while the thread stands still.
func (s *stackCopy) read(sp uint64, buffer []byte) []byte {
	s.windows = s.windows[:0]
	for _, address := range append([]uint64{sp}, s.others...) {
		if s.covers(address) {
			continue
		}
		buffer = slices.Grow(buffer, s.size)
		// After an overflow, what lies below is the guard.
		for _, start := range [...]uint64{address - belowSP, address &^ (pageSize - 1)} {
			if n := s.task.Read(start, buffer[len(buffer):][:s.size]); n > 0 {
				s.windows = append(s.windows, window{start, len(buffer), n})
				buffer = buffer[:len(buffer)+n]
				break
			}
		}
	}
	return buffer
}

func (s *stackCopy) keep(buffer []byte) { s.bytes = slices.Clone(buffer) }

func (s *stackCopy) covers(address uint64) bool {
	return slices.ContainsFunc(s.windows, func(w window) bool { return address-w.address < uint64(w.size) })
}

// Read implements modules.Memory.
func (s *stackCopy) Read(address uint64, into []byte) (most int) {
	for _, w := range s.windows {
		if from := address - w.address; from < uint64(w.size) && most < len(into) {
			most = max(most, copy(into, s.bytes[w.offset:][from:w.size]))
		}
	}
	return most
}

// widen prepares another attempt, and reports whether one could get further.
func (s *stackCopy) widen() bool {
	i := slices.IndexFunc(s.missed, func(address uint64) bool { return s.task.Read(address, make([]byte, 8)) == 8 })
	if s.attempts++; i < 0 || s.attempts == maxAttempts {
		return false
	}
	address := s.missed[i]
	if !slices.ContainsFunc(s.windows, func(w window) bool { return w.size == s.size && address-w.address < growth*uint64(s.size) }) {
		s.others = append(s.others, address)
	} else if s.size < maxWindow {
		s.size *= growth
	}
	return true
}
