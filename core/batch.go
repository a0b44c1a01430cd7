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
		w.fetched += fetchRows(lookups)
		w.fetched += findRows(lookups)
		w.fetched += fetchInlines(lookups)
		w.fetched += findCalls(lookups)
		for i := range lookups {
			var miss error
			if l := &lookups[i]; l.procedure != nil {
				w.frames, miss = b.appendScopes(w.frames[:0], l.site, l.procedure, l.inlines, l.call, b.flags)
			} else {
				w.frames, miss = b.appendFrames(addresses[i], b.flags, w.frames[:0])
			}
			b.report(worker, first+i, w.frames, miss)
		}
	}
}

// pendingLookup is a lookup between stages. The stages serve only the common case, an address with
// a line and a procedure whose tables are decoded; for any other they leave procedure nil.
//
// Each stage ends by reading what the next will need, and returns the sum of that so that the
// compiler keeps the reads.
type pendingLookup struct {
	site
	rowGuess, procGuess int
	procedure           *procedure
	inlines             *inlineTable
	call                int32
}

func (b *batch) findUnits(addresses []uint64, lookups []pendingLookup) {
	clear(lookups)
	groups := b.unitGroups()
	for number := range groups {
		// A later group answers only for what is in no earlier one, so that must have been seen.
		if !groups[number].index.Filled() {
			return
		}
		if x := &groups[number].index.Value; len(x.units) > 0 {
			for i, address := range addresses {
				if u, key := x.unitAt(address); u != nil && u.lines.Filled() && u.procs.Filled() {
					lookups[i].unit, lookups[i].key = u, key
				}
			}
			return
		}
	}
}

func fetchRows(lookups []pendingLookup) (fetched uint32) {
	for i := range lookups {
		if l := &lookups[i]; l.unit != nil {
			l.rowGuess, l.procGuess = l.unit.lines.Value.Guess(l.key), l.unit.procs.Value.Guess(l.key)
		}
	}
	for i := range lookups {
		if l := &lookups[i]; l.unit != nil {
			fetched += l.unit.lines.Value.Fetch(l.rowGuess) + l.unit.procs.Value.Fetch(l.procGuess)
		}
	}
	return fetched
}

func findRows(lookups []pendingLookup) (fetched uint32) {
	for i := range lookups {
		l := &lookups[i]
		if l.unit == nil {
			continue
		}
		lines, procs := &l.unit.lines.Value, &l.unit.procs.Value
		row, owner := lines.FindFrom(l.rowGuess, l.key), procs.FindFrom(l.procGuess, l.key)
		if row < 0 || owner < 0 || lines.Entries[row].Value.line == 0 || procs.Entries[owner].Value == noOwner {
			continue
		}
		l.row, l.procedure = &lines.Entries[row].Value, &procs.procs[procs.Entries[owner].Value]
	}
	for i := range lookups {
		if l := &lookups[i]; l.procedure != nil {
			l.inlines = l.procedure.inlines.Load()
			fetched += uint32(len(textOf(l.procedure.name.Load())))
		}
	}
	return fetched
}

func fetchInlines(lookups []pendingLookup) (fetched uint32) {
	for i := range lookups {
		if l := &lookups[i]; l.inlines != nil {
			l.rowGuess = l.inlines.Guess(l.key)
		} else if l.procedure != nil && l.procedure.hasInlines {
			l.procedure = nil
		}
	}
	for i := range lookups {
		if l := &lookups[i]; l.inlines != nil {
			fetched += l.inlines.Fetch(l.rowGuess)
		}
	}
	return fetched
}

func findCalls(lookups []pendingLookup) (fetched uint32) {
	for i := range lookups {
		l := &lookups[i]
		if l.call = noOwner; l.inlines != nil {
			if at := l.inlines.FindFrom(l.rowGuess, l.key); at >= 0 {
				if l.call = l.inlines.Entries[at].Value; l.call != noOwner {
					fetched += l.inlines.calls[l.call].site.line
				}
			}
		}
	}
	return fetched
}
