package core

import (
	"libstuwx/core/status"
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

// groupSize is how many addresses go through each stage of a lookup together.
const groupSize = 32

// run takes the addresses through each stage in groups. A lookup is a chain of reads that each
// miss the cache, and this way the reads of different addresses overlap.
func (b *batch) run(worker, first, limit int) {
	w := takeWorkspace()
	defer w.giveBack()
	defer func() { clear(w.frames[:cap(w.frames)]) }() // their strings end with the object
	var group [groupSize]pendingLookup
	for ; first < limit; first += groupSize {
		addresses := b.addresses[first:min(first+groupSize, limit)]
		lookups := group[:len(addresses)]
		b.findUnits(addresses, lookups)
		w.fetched += findRows(lookups)
		w.fetched += findProcedures(lookups)
		w.fetched += findCalls(lookups)
		for i := range lookups {
			var miss error
			if l := &lookups[i]; l.procedure != nil {
				w.frames = b.appendScopes(w.frames[:0], l.unit, l.position, l.procedure, l.inlines, l.call, b.flags)
			} else {
				w.frames, miss = b.appendFrames(addresses[i], b.flags, w.frames[:0])
			}
			b.report(worker, first+i, w.frames, miss)
		}
	}
}

// pendingLookup is a lookup between stages. The stages serve only the common case, an address with
// a line and a procedure whose tables are decoded and whole; for any other they leave procedure nil.
//
// A loop that only reads what the next will need returns the sum of that, so that the compiler keeps
// the reads.
type pendingLookup struct {
	unit      *unit
	procedure *procedure
	inlines   *inlineTable
	key, row  uint32
	guess     int
	position  row
	call      int32
}

func (b *batch) findUnits(addresses []uint64, lookups []pendingLookup) {
	clear(lookups)
	if x := b.firstUnits.Load(); x != nil {
		for i, address := range addresses {
			if u, key := x.unitAt(address); u != nil && u.lines.Filled() && u.procs.Filled() && !u.lines.Value.isEmpty() {
				lookups[i].unit, lookups[i].key = u, key
			}
		}
	}
}

func findRows(lookups []pendingLookup) (fetched uint32) {
	for i := range lookups {
		if l := &lookups[i]; l.unit != nil {
			l.row, l.guess = l.unit.lines.Value.starts.Through(l.key), l.unit.procs.Value.Guess(l.key)
		}
	}
	for i := range lookups {
		if l := &lookups[i]; l.unit != nil {
			lines := &l.unit.lines.Value
			fetched += uint32(lines.places[l.row]) + uint32(lines.details[l.row]) + l.unit.procs.Value.Fetch(l.guess)
		}
	}
	return fetched
}

func findProcedures(lookups []pendingLookup) (fetched uint32) {
	for i := range lookups {
		l := &lookups[i]
		if l.row == noRow {
			continue
		}
		lines, procs := &l.unit.lines.Value, &l.unit.procs.Value
		_, l.position.place = lines.unpack(l.row, lines.places[l.row])
		if owner := procs.FindFrom(l.guess, l.key); l.position.line != 0 && owner >= 0 && procs.Entries[owner].Value != noOwner {
			l.position.detail, l.procedure = lines.detail(l.row), &procs.procs[procs.Entries[owner].Value]
		}
	}
	for i := range lookups {
		if p := lookups[i].procedure; p != nil {
			fetched += uint32(p.inlined.Load())
		}
	}
	return fetched
}

func findCalls(lookups []pendingLookup) (fetched uint32) {
	inlined := make([]*pendingLookup, 0, groupSize)
	for i := range lookups {
		l := &lookups[i]
		if l.call = noOwner; l.procedure == nil || !l.procedure.mayInline(l.key) {
			continue
		}
		if l.inlines = l.procedure.inlines.Load(); l.inlines != nil {
			inlined = append(inlined, l)
		} else {
			l.procedure = nil
		}
	}
	for _, l := range inlined {
		l.guess = l.inlines.Guess(l.key)
	}
	for _, l := range inlined {
		fetched += l.inlines.Fetch(l.guess)
	}
	for _, l := range inlined {
		if at := l.inlines.FindFrom(l.guess, l.key); l.inlines.failure != status.OK {
			l.procedure = nil
		} else if at >= 0 {
			l.call = l.inlines.Entries[at].Value
		}
	}
	for _, l := range inlined {
		if l.call != noOwner {
			fetched += l.inlines.calls[l.call].site.line
		}
	}
	return fetched
}
