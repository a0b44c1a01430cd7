package loaded

import (
	"math/bits"
	"slices"

	"libstuwx/core"
)

// maxKept is how many objects a Set keeps open.
const maxKept = 128

type kept struct {
	identity, stamp uint64
	object          *core.Object
	isWhole         bool   // the object is more than what memory holds
	misses          uint64 // the requests that found no whole object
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
	retry := !k.isWhole && bits.OnesCount64(k.misses) <= 1
	// Without a build ID, a new build may differ from the old one only in its lines. A file that no
	// longer matches the module leaves the old object in use.
	if retry || k.stamp != m.Stamp {
		k.identity, k.stamp = m.Identity, m.Stamp
		found := kept{identity: m.Identity, stamp: m.Stamp, misses: k.misses}
		if found.object, found.isWhole = m.open(options()); found.isWhole || k.object == nil {
			k, found = found, k
		}
		found.close()
	}
	if !k.isWhole {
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
