package loaded

import (
	"math/bits"
	"slices"

	"libstuwx/core"
	"libstuwx/internal/callframe"
)

// maxKept is how many objects a Set keeps open.
const maxKept = 128

// open returns nil if the module's file cannot be found or read.
func (m *Module) open(options core.Options) (object *core.Object) {
	if m.IsVDSO {
		object, _ = core.OpenImage(m.Path, m.vdsoImage(), options)
	} else if path := m.file(); path != "" {
		object, _ = core.Open(path, options)
	}
	return object
}

// CallFrames compiles the module's .debug_frame and, if asked, its .eh_frame.
func (m *Module) CallFrames(withEH bool, options core.Options) callframe.Table {
	object := m.open(options)
	if object == nil {
		return callframe.Table{}
	}
	defer func() { _ = object.Close() }()
	var sections []callframe.Section
	add := func(name string, isEH bool) {
		if s, err := object.Section(name); err == nil {
			sections = append(sections, callframe.Section{Data: s.Bytes, Address: s.Address, Bias: s.Bias, IsEH: isEH})
		}
	}
	add(".debug_frame", false)
	if withEH {
		add(".eh_frame", true)
	}
	return callframe.Compile(sections, m.IsCode)
}

type kept struct {
	identity, stamp uint64
	object          *core.Object
	misses          uint64 // the requests that found no object
}

// Set keeps the objects of the modules that were asked for last. It is not safe for concurrent use.
type Set struct {
	kept []kept // the most recent last
}

// Object returns the module's object, which stays open until the next call, or nil.
func (s *Set) Object(m *Module, options func() core.Options) *core.Object {
	var k kept
	if i := slices.IndexFunc(s.kept, func(k kept) bool { return k.identity == m.Identity }); i >= 0 {
		k = s.kept[i]
		s.kept = slices.Delete(s.kept, i, i+1)
	}
	// A failure may pass, as a lack of descriptors does. But each try makes garbage that nothing on
	// this path collects, so tries grow ever rarer.
	retry := k.object == nil && bits.OnesCount64(k.misses) <= 1
	// Without a build ID, a new build may differ from the old one only in its lines. A file that no
	// longer matches the module leaves the old object in use.
	if retry || k.stamp != m.Stamp {
		k.identity, k.stamp = m.Identity, m.Stamp
		if object := m.open(options()); object != nil {
			k.close()
			k.object = object
		}
	}
	if k.object == nil {
		k.misses++
	}
	if len(s.kept) == maxKept {
		s.kept[0].close()
		s.kept = slices.Delete(s.kept, 0, 1)
	}
	s.kept = append(s.kept, k)
	return k.object
}

func (k *kept) close() {
	if k.object != nil {
		_ = k.object.Close()
	}
}
