package target

import (
	"cmp"
	"slices"

	"libstuwx/core"
	"libstuwx/core/status"
)

// Report is the callback of core.Object.Batch.
type Report = func(worker, index int, frames []core.Frame, miss error)

// maxSorted is how many addresses are sorted into modules at a time.
const maxSorted = 1 << 18

// sorting is addresses grouped by module. Group 0 is those in none.
type sorting struct {
	groups, indexes []uint32
	linked          []uint64
	ends            []uint32
}

// Batch is core.Object.Batch for run-time addresses. It reports them a module at a time.
func (p *Process) Batch(addresses []uint64, flags core.NameFlags, workers int, report Report) error {
	if err := p.enter(); err != nil {
		return err
	}
	defer p.leave()
	l, s := p.current.Load(), cmp.Or(p.scratch.Swap(nil), &sorting{})
	defer p.scratch.Store(s)
	for first := 0; first < len(addresses); first += maxSorted {
		s.sort(l, addresses[first:min(first+maxSorted, len(addresses))])
		start := uint32(0)
		for group, end := range s.ends {
			indexes, linked := s.indexes[start:end], s.linked[start:end]
			start = end
			miss := error(status.AddrObj)
			if group > 0 && len(indexes) > 0 {
				miss = l.modules[group-1].batch(linked, flags, workers, func(worker, i int, frames []core.Frame, miss error) {
					report(worker, first+int(indexes[i]), frames, miss)
				})
			}
			for i := 0; miss != nil && i < len(indexes); i++ {
				report(0, first+int(indexes[i]), nil, miss)
			}
		}
	}
	return nil
}

// batch reports nothing if it fails.
func (m *Module) batch(addresses []uint64, flags core.NameFlags, workers int, report Report) error {
	switch {
	case m.Object == nil:
		return m.Err
	case m.Path == "" && m.Err != nil:
		return m.Object.Batch(addresses, flags, workers, func(worker, index int, frames []core.Frame, miss error) {
			if miss != nil {
				miss = m.Err // which is why the object knows so little
			}
			report(worker, index, frames, miss)
		})
	}
	return m.Object.Batch(addresses, flags, workers, report)
}

func resized[T any](values []T, count int) []T { return slices.Grow(values[:0], count)[:count] }

func (s *sorting) sort(l *layout, addresses []uint64) {
	s.groups, s.indexes, s.linked = resized(s.groups, len(addresses)), resized(s.indexes, len(addresses)), resized(s.linked, len(addresses))
	s.ends = resized(s.ends, len(l.modules)+1)
	clear(s.ends)
	group := 0
	for i, address := range addresses {
		if group == 0 || address < l.bounds[group-1].Start || address >= l.bounds[group-1].End {
			group = l.indexAt(address) + 1
		}
		s.groups[i] = uint32(group)
		s.ends[group]++
	}
	total := uint32(0)
	for group, count := range s.ends {
		s.ends[group], total = total, total+count
	}
	for i, group := range s.groups {
		at := s.ends[group]
		s.ends[group]++
		if s.indexes[at] = uint32(i); group > 0 {
			s.linked[at] = addresses[i] - l.modules[group-1].Bias
		}
	}
}
