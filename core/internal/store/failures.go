package store

import "sync"

// Failure stands for an error in the arena, which cannot point to one. The zero value is none.
type Failure uint32

type failures struct {
	mu     sync.Mutex
	list   []error
	byText map[string]Failure
}

// Keep returns the Failure of an error, which may be nil.
func (s *Store) Keep(err error) Failure {
	if err == nil {
		return 0
	}
	f, text := &s.failures, err.Error()
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.byText[text] == 0 {
		if f.byText == nil {
			f.byText = map[string]Failure{}
		}
		f.list = append(f.list, err)
		f.byText[text] = Failure(len(f.list))
	}
	return f.byText[text]
}

// Err returns the error that Keep was given.
func (s *Store) Err(failure Failure) error {
	if failure == 0 {
		return nil
	}
	return s.failures.numbered(failure)
}

func (f *failures) numbered(failure Failure) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.list[failure-1]
}
