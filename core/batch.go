package core

import (
	"cmp"
	"math/bits"

	"libstuwx/internal/parallel"
)

// Batch finds the frames of many addresses, and calls report once for each, in no set order, with
// its index and what Frames would give. The frames are valid during that call only.
//
// While there are tables to decode it uses up to the given number of workers, and report may run
// on all of them at once; each passes its own number, from 0.
func (o *Object) Batch(addresses []uint64, flags NameFlags, workers int, report func(worker, index int, frames []Frame, miss error)) (err error) {
	if err := o.enter(); err != nil {
		return err
	}
	defer o.leave(catchFaults(), &err)
	sorting := takeWorkspace()
	defer sorting.giveBack()
	order := o.orderByAddress(addresses, sorting)
	run := func(worker int, indexes []uint32) {
		w := takeWorkspace()
		defer w.giveBack()
		for _, index := range indexes {
			var miss error
			w.frames, miss = o.appendFrames(addresses[index], flags, w.frames[:0])
			report(worker, int(index), w.frames, miss)
		}
	}
	workers = min(workers, parallel.Workers())
	o.inBulk(func() {
		// Lookups in decoded tables stay on the caller's thread, and leave the other cores to the
		// host. The first sign of decoding brings in the workers.
		const largestStep, partsPerWorker = 256, 32
		decodings := o.decodings.Load()
		for step := 1; len(order) > 0 && decodings > 0 && o.decodings.Load() == decodings; step = min(2*step, largestStep) {
			step = min(step, len(order))
			run(0, order[:step])
			order = order[step:]
		}
		parts := min(len(order), max(workers, 1)*partsPerWorker)
		parallel.Each(parts, workers, func(worker, part int) {
			run(worker, order[part*len(order)/parts:(part+1)*len(order)/parts])
		})
	})
	return nil
}

// orderByAddress returns the indexes of addresses, roughly sorted. That keeps each unit's tables
// in the cache while they are needed, and each worker on units of its own.
func (o *Object) orderByAddress(addresses []uint64, w *workspace) []uint32 {
	const mostBuckets = 1 << 12
	text := o.layout.Text
	w.keys = reserve(w.keys, len(addresses))
	order := w.keys[:len(addresses)]
	buckets := uint64(min(len(addresses), mostBuckets))
	if buckets == 0 {
		return nil
	}
	shift := bits.Len64(text.Size()/buckets) & 63
	var next [mostBuckets + 2]uint32
	for _, address := range addresses {
		next[min((address-text.Start)>>shift, buckets)+1]++
	}
	for b := range buckets {
		next[b+1] += next[b]
	}
	for index, address := range addresses {
		slot := &next[min((address-text.Start)>>shift, buckets)]
		order[*slot] = uint32(index)
		*slot++
	}
	return order
}

// Prepare decodes everything now, on all cores, so that no later lookup is slow. It reports the
// first damage that it meets; the rest of the object answers even so.
func (o *Object) Prepare() (err error) {
	if err := o.enter(); err != nil {
		return err
	}
	defer o.leave(catchFaults(), &err)
	o.inBulk(func() {
		var units []*unit
		units, err = o.allUnits()
		parallel.Each(len(units), parallel.Workers(), func(_, i int) { o.prepareUnit(units[i]) })
		functions := o.functions()
		for i := range functions.pieces {
			_, _ = o.functionName(&functions.pieces[i])
		}
		for _, u := range units {
			err = cmp.Or(err, u.lines.Err, u.procs.Err)
		}
	})
	return err
}

func (o *Object) prepareUnit(u *unit) {
	for _, r := range o.lineTable(u).rows {
		if r != gap {
			o.unitFile(u, r.file)
		}
	}
	procs := o.procTable(u).procs
	for i := range procs {
		p := &procs[i]
		_, _ = o.procedureName(u, p)
		if !p.hasInlines {
			continue
		}
		calls := o.inlineTable(u, p).calls
		for j := range calls {
			o.callName(u, &calls[j])
			o.unitFile(u, calls[j].site.file)
		}
	}
}
