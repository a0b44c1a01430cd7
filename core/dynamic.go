package core

// Dynamic is an object's dynamic section. Absent strings are empty. The slices are the object's
// own, and must not be changed.
type Dynamic struct {
	// Entries leaves out the closing null entry.
	Entries         []DynamicEntry
	Soname, RunPath string
	// Needed names the libraries that the object uses directly. NeededErr is set if that list
	// alone is damaged.
	Needed    []string
	NeededErr error
}

// DynamicEntry is one tagged value of the dynamic section.
type DynamicEntry struct {
	Tag       uint32
	IsAddress bool
	Value     uint64
}

// Dynamic returns the dynamic section, or fails with status.NonShared.
func (o *Object) Dynamic() (_ Dynamic, err error) {
	if err := o.enter(); err != nil {
		return Dynamic{}, err
	}
	defer o.leave(catchFaults(), &err)
	return o.dynamic.Get(func() (Dynamic, error) {
		if err := o.store.Unchanged(); err != nil {
			return Dynamic{}, err
		}
		read, err := o.reader.Dynamic()
		if err != nil {
			return Dynamic{}, err
		}
		d := Dynamic{Soname: o.intern(read.Soname), RunPath: o.intern(read.RunPath), NeededErr: read.NeededErr}
		for _, entry := range read.Entries {
			d.Entries = append(d.Entries, DynamicEntry(entry))
		}
		for _, name := range read.Needed {
			d.Needed = append(d.Needed, o.intern(name))
		}
		return d, nil
	})
}
