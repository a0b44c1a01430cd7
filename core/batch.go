package core

import (
	"libstuwx/internal/parallel"
)

// Batch finds the frames of many addresses, and calls report once for each with its index and what
// Frames would give. The frames are valid during that call only.
//
// While there are tables to decode it uses up to the given number of workers, and report may run
// on all of them at once; each passes its own number, from 0. One worker reports in order.
func (o *Object) Batch(addresses []uint64, flags NameFlags, workers int, report func(worker, index int, frames []Frame, miss error)) (err error) {
	if err := o.enter(); err != nil {
		return err
	}
	defer o.leave(catchFaults(), &err)
	b := batch{o, addresses, flags, report}
	workers = min(workers, len(addresses))
	o.inBulk(func() {
		if workers > 1 {
			b.runOnDemand(min(workers, parallel.Workers()))
		} else {
			b.run(0, 0, len(addresses))
		}
	})
	return nil
}

type batch struct {
	*Object
	addresses []uint64
	flags     NameFlags
	report    func(worker, index int, frames []Frame, miss error)
}

// runOnDemand keeps lookups in decoded tables on the caller's thread, and so leaves the other cores
// to the host. The first sign of decoding brings in the workers.
func (b *batch) runOnDemand(workers int) {
	const largestStep, partsPerWorker = 512, 32
	done, decodings := 0, b.decodings.Load()
	for step := 1; done < len(b.addresses) && decodings > 0 && b.decodings.Load() == decodings; step = min(2*step, largestStep) {
		next := min(done+step, len(b.addresses))
		b.run(0, done, next)
		done = next
	}
	if left := len(b.addresses) - done; left > 0 {
		shared, parts := *b, min(left, workers*partsPerWorker)
		parallel.Each(parts, workers, func(worker, part int) { shared.run(worker, done+part*left/parts, done+(part+1)*left/parts) })
	}
}

func (b *batch) run(worker, first, limit int) {
	g := idleGroups.take()
	defer g.giveBack()
	for ; first < limit; first += groupSize {
		addresses := b.addresses[first:min(first+groupSize, limit)]
		lookups := g.advance(b.firstUnits.Load(), addresses)
		for i := range lookups {
			var miss error
			if l := &lookups[i]; l.procedure != nil {
				g.frames = b.appendScopes(g.frames[:0], l.unit, l.position, l.procedure, l.inlines, l.call, b.flags)
			} else {
				g.frames, miss = b.appendFrames(addresses[i], b.flags, g.frames[:0])
			}
			b.report(worker, first+i, g.frames, miss)
		}
	}
}
