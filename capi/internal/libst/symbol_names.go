package libst

// #include <st.h>
// #include <stdint.h>
import "C"

import (
	"strings"
	"sync"

	"libstuwx/capi/internal/boundary"
	"libstuwx/core"
)

// nameKey decides what a demangled name reads.
type nameKey struct {
	stored string
	flags  core.NameFlags
}

// demangledName is a name in C's heap, and the number of times it is out.
type demangledName struct {
	key     nameKey
	text    string
	block   []byte
	holders uint64
}

// nameStore keeps demangled names until they are given back. It belongs to no object, since they
// outlive theirs, and it shares equal ones, since many callers never give any back.
type nameStore struct {
	mutex     sync.Mutex
	byKey     map[nameKey]*demangledName
	byAddress map[C.uintptr_t]*demangledName
}

var demangledNames nameStore

// share returns a name that is out already, or 0.
func (s *nameStore) share(key nameKey) C.uintptr_t {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	// On Tru64 the name was the caller's own, so one may have been written to.
	if name := s.byKey[key]; name != nil && string(name.block) == name.text {
		name.holders++
		return lendBytes(name.block)
	}
	return 0
}

func (s *nameStore) add(key nameKey, text string) (C.uintptr_t, error) {
	block, err := copyToCHeap(text)
	if err != nil {
		return 0, err
	}
	key.stored = strings.Clone(key.stored)
	name := &demangledName{key, strings.Clone(text), block, 1}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.byKey == nil {
		s.byKey, s.byAddress = map[nameKey]*demangledName{}, map[C.uintptr_t]*demangledName{}
	}
	s.byKey[key], s.byAddress[lendBytes(block)] = name, name
	return lendBytes(block), nil
}

func (s *nameStore) giveBack(address C.uintptr_t) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	name := s.byAddress[address]
	if name == nil {
		return
	}
	if name.holders--; name.holders == 0 {
		delete(s.byAddress, address)
		if s.byKey[name.key] == name {
			delete(s.byKey, name.key)
		}
		cHeap{}.Free(name.block)
	}
}

// show returns a stored name as the view's flags ask for it.
func (v *objectView) show(stored string) (C.uintptr_t, error) {
	key := nameKey{stored, v.nameFlags()}
	if shared := demangledNames.share(key); shared != 0 {
		return shared, nil
	}
	if text, demangled := core.Demangle(stored, key.flags); demangled {
		return demangledNames.add(key, text)
	}
	return lendString(stored), nil
}

// useName runs use on an item's stored name, which a close on another thread cannot free meanwhile.
func useName[I item](object C.uintptr_t, handle C.ulong, storedName func(*core.Object, I) (string, error), use func(*objectView, string) error) C.int {
	view, err := viewOf(object)
	if err != nil {
		return stStatus(err)
	}
	return stStatus(view.borrow(func() error {
		stored, err := storedName(view.Object, itemOf[I](view, handle))
		if err != nil {
			return err
		}
		return use(view, stored)
	}))
}

func giveName[I item](object C.uintptr_t, handle C.ulong, name *C.uintptr_t, storedName func(*core.Object, I) (string, error)) C.int {
	return useName(object, handle, storedName, func(view *objectView, stored string) (err error) {
		*name, err = view.show(stored)
		return err
	})
}

//export go_st_sym_name
func go_st_sym_name(object C.uintptr_t, symbol C.st_sym_t, name *C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return giveName(object, symbol, name, (*core.Object).SymbolName)
}

//export go_st_sym_name_copy
func go_st_sym_name_copy(object C.uintptr_t, symbol C.st_sym_t, buffer *C.char, length C.int, lost *C.int) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	return useName(object, symbol, (*core.Object).SymbolName, func(view *objectView, stored string) error {
		text, _ := core.Demangle(stored, view.nameFlags())
		cut, err := copyToBuffer(buffer, length, text)
		*lost = C.int(cut)
		return err
	})
}

//export go_st_free_name
func go_st_free_name(name C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	demangledNames.giveBack(name)
	return 0
}

//export go_st_set_mangled_name_flag
func go_st_set_mangled_name_flag(object C.uintptr_t, flags C.uint) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	view, err := viewOf(object)
	if err == nil {
		view.owner.setNameFlags(core.NameFlags(flags))
	}
	return stStatus(err)
}

//export go_st_get_mangled_name_flag
func go_st_get_mangled_name_flag(object C.uintptr_t, flags *C.uint) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, stFaulted)
	view, err := viewOf(object)
	if err == nil {
		*flags = C.uint(view.nameFlags())
	}
	return stStatus(err)
}
