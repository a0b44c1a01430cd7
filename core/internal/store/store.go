// Package store is the memory of one open object: its mapped files, the arena of its tables, and
// one copy of each name. It also knows whether the files may still be read.
package store

import (
	"sync/atomic"
	"time"

	"libstuwx/core/internal/arena"
	"libstuwx/core/internal/intern"
	"libstuwx/internal/mapping"
	"libstuwx/internal/parallel"
)

// Store is safe for concurrent use, and its zero value is ready.
type Store struct {
	Arena  arena.Arena
	Mapped mapping.Set
	// Archive is the store that holds a member's bytes.
	Archive *Store
	// Size is that of the object itself, which may be a member or have been expanded.
	Size int

	names    intern.Table[demanglings]
	failures failures
	// checkedAt is when the files were last seen unchanged, and trustedFor how long that holds, in nanoseconds.
	checkedAt  atomic.Int64
	trustedFor atomic.Uint64
	// bulkCalls counts the calls in progress that checked the files once for all their work.
	bulkCalls atomic.Int32
	decodings atomic.Uint64
}

// Release unmaps everything.
func (s *Store) Release() {
	s.Arena.Release()
	s.Mapped.Close()
}

// Unchanged must pass before anything new is read from the mapped files. Calls in quick
// succession share one look at them, for longer if there are many, as with split DWARF.
func (s *Store) Unchanged() error {
	const trustPerFile = 10 * time.Microsecond
	if s.bulkCalls.Load() > 0 || uint64(time.Now().UnixNano()-s.checkedAt.Load()) < s.trustedFor.Load() {
		return nil
	}
	files := 0
	for holder := s; holder != nil; holder = holder.Archive {
		count, err := holder.Mapped.Check()
		if err != nil {
			return err
		}
		files += count
	}
	s.trustedFor.Store(uint64(files) * uint64(trustPerFile))
	s.checkedAt.Store(time.Now().UnixNano())
	return nil
}

// InBulk runs work after one look at the files. If they have changed, each step looks for itself,
// so that what was decoded before still answers.
func (s *Store) InBulk(work func()) {
	if s.Unchanged() == nil {
		s.bulkCalls.Add(1)
		defer s.bulkCalls.Add(-1)
	}
	work()
}

// Workers returns how many workers decoding is worth, given the debug files that were found so far.
func (s *Store) Workers() int { return parallel.WorkersFor(max(s.Size, s.Mapped.Size())) }

// BeginDecoding is Unchanged for work that counts towards Decodings.
func (s *Store) BeginDecoding() error {
	s.decodings.Add(1)
	return s.Unchanged()
}

// Decodings counts the tables decoded so far, which tells a batch whether more threads would help.
func (s *Store) Decodings() uint64 { return s.decodings.Load() }
