package core

import (
	"cmp"

	"libstuwx/core/internal/model"
	"libstuwx/internal/parallel"
)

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
		for i := range functions.Entries {
			_, _ = o.functionName(&functions.Entries[i].Value)
		}
		for _, u := range units {
			err = cmp.Or(err, u.lines.Err, u.procs.Err)
		}
	})
	return err
}

func (o *Object) prepareUnit(u *unit) {
	lines, last := o.lineTable(u), model.NoFile
	for number, packed := range lines.places {
		if row, place := lines.unpack(uint32(number), packed); row != noRow && place.file != last {
			last = place.file
			o.unitFile(u, last)
		}
	}
	procs := o.procTable(u).procs
	for i := range procs {
		p := &procs[i]
		_, _ = o.procedureName(u, p)
		if p.inlined.Load() == 0 {
			continue
		}
		calls := o.inlineTable(u, p).calls
		for j := range calls {
			o.callName(u, &calls[j])
			o.unitFile(u, calls[j].site.file)
		}
	}
}
