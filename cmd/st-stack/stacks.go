package main

import (
	"cmp"
	"encoding/binary"
	"runtime"
	"slices"
	"sync"

	"libstuwx/core"
	"libstuwx/process"
)

// report is what is printed.
type report struct {
	pid      int
	stacks   []stack
	names    map[place]*names
	problems []string
}

// stack is that of one thread, or of all that have the same IPs.
type stack struct {
	threads []*process.Thread
	frames  []process.Frame
	omitted int // by the user's limit
	err     error
}

// stacksOf keeps the order of the threads. Groups come rarest first, as the likeliest to be of interest.
func (s *settings) stacksOf(threads []process.Thread) (stacks []stack) {
	groups := map[string]int{}
	for i := range threads {
		t := &threads[i]
		if s.group {
			key := groupKey(t)
			if group, isKnown := groups[key]; isKnown {
				stacks[group].threads = append(stacks[group].threads, t)
				continue
			}
			groups[key] = len(stacks)
		}
		shown := min(len(t.Frames), cmp.Or(s.maxFrames, len(t.Frames)))
		stacks = append(stacks, stack{[]*process.Thread{t}, t.Frames[:shown], len(t.Frames) - shown, t.Err})
	}
	slices.SortStableFunc(stacks, func(a, b stack) int { return len(a.threads) - len(b.threads) })
	return stacks
}

func groupKey(t *process.Thread) string {
	var key []byte
	for _, f := range t.Frames {
		key = binary.NativeEndian.AppendUint64(key, f.IP)
	}
	if t.Err != nil {
		key = append(key, t.Err.Error()...)
	}
	return string(key)
}

type place struct {
	module  *process.Module
	address uint64
}

// names is what an object knows of a place.
type names struct {
	function, rawName string
	start             uint64 // of the function, at link time
	levels            []core.Frame
}

// nameFrames looks each place up once, and in all modules at the same time.
func nameFrames(stacks []stack, flags core.NameFlags) map[place]*names {
	all, addresses := map[place]*names{}, map[*process.Module][]uint64{}
	for _, s := range stacks {
		for _, f := range s.frames {
			if at := (place{f.Module, f.Address}); f.Module != nil && !f.IsSignal && all[at] == nil {
				all[at], addresses[f.Module] = &names{}, append(addresses[f.Module], f.Address)
			}
		}
	}
	var lookups sync.WaitGroup
	for m, wanted := range addresses {
		if m.Object == nil {
			continue
		}
		lookups.Go(func() {
			_ = m.Object.Batch(wanted, flags, runtime.GOMAXPROCS(0), func(_, i int, levels []core.Frame, _ error) {
				all[place{m, wanted[i]}].levels = slices.Clone(levels)
			})
		})
		lookups.Go(func() {
			for _, address := range wanted {
				if name, offset, err := m.Object.FunctionAt(address); err == nil {
					n := all[place{m, address}]
					n.function, _ = core.Demangle(name, flags)
					n.rawName, n.start = name, address-offset
				}
			}
		})
	}
	lookups.Wait()
	return all
}

// describe returns a frame's names, and its offset from the function or else from the module.
func (r *report) describe(f *process.Frame) (n *names, offset uint64) {
	switch n = r.names[place{f.Module, f.Address}]; {
	case n == nil || f.IsSignal:
		return &names{}, 0
	case n.function == "":
		return n, f.IP - f.Module.Start
	}
	return n, f.IP - f.Module.Bias - n.start
}
