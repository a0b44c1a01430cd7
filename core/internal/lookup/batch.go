package lookup

import (
	"libstuwx/core/internal/names"
	"libstuwx/core/internal/unit"
	"libstuwx/internal/parallel"
)

// Report takes the answer for one address of a batch. The frames are valid during the call only.
type Report func(worker, index int, frames []unit.Frame, miss error)

// Batch finds the frames of many addresses.
func (r *Resolver) Batch(addresses []uint64, flags names.Flags, workers int, report Report) {
	b := batch{r, addresses, flags, report}
	workers = min(workers, len(addresses))
	r.Store.InBulk(func() {
		if workers > 1 {
			b.runOnDemand(min(workers, parallel.Workers()))
		} else {
			b.run(0, 0, len(addresses))
		}
	})
}

type batch struct {
	*Resolver
	addresses []uint64
	flags     names.Flags
	report    Report
}

// runOnDemand keeps lookups in decoded tables on the caller's thread, and so leaves the other cores
// to the host. The first sign of decoding brings in the workers, if the files are large enough.
func (b *batch) runOnDemand(workers int) {
	const largestStep, partsPerWorker = 512, 32
	done, decodings := 0, b.Store.Decodings()
	isWarm := func() bool { return decodings > 0 && b.Store.Decodings() == decodings }
	for step := 1; done < len(b.addresses) && (isWarm() || b.Store.Workers() == 1); step = min(2*step, largestStep) {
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
	g := unit.TakeGroup()
	defer g.GiveBack()
	for ; first < limit; first += unit.GroupSize {
		addresses := b.addresses[first:min(first+unit.GroupSize, limit)]
		b.Units.Stage(g, addresses)
		for i, address := range addresses {
			var miss error
			if !g.Finish(i, b.flags) {
				g.Frames, miss = b.Frames(address, b.flags, g.Frames[:0])
			}
			b.report(worker, first+i, g.Frames, miss)
		}
	}
}
