package libuwx

// #include "string_pool.h"
// #include "env.h"
import "C"

import (
	"hash/maphash"
	"sync"
	"sync/atomic"
	"unsafe"

	"libstuwx/capi/internal/boundary"
)

// The sizes start small, because some clients serve all allocations from a small arena.
const (
	firstPoolSlots = 32
	firstPoolBlock = 512
	lastPoolBlock  = 256 << 10
)

var (
	poolsMade atomic.Uint64
	poolSeed  = sync.OnceValue(maphash.MakeSeed)
)

type pooledString struct {
	text         uintptr
	hash, length uint32
}

type poolState = C.struct_string_pool

// stringPool is an environment's pool, which is all in the client's memory.
type stringPool struct {
	*poolState
	env *C.struct_uwx_env
}

// poolOf makes the pool on first use. It reports false if there is no memory for it.
func poolOf(env *C.struct_uwx_env) (stringPool, bool) {
	if env.strings == nil {
		made := (*C.struct_string_pool)(C.env_allocate(env, C.sizeof_struct_string_pool))
		if made == nil {
			return stringPool{}, false
		}
		*made = C.struct_string_pool{serial: C.uint64_t(poolsMade.Add(1))}
		env.strings = made
	}
	return stringPool{env.strings, env}, true
}

// keep returns the address of the pool's copy of text, or 0 if there is no memory for it.
func (p stringPool) keep(text string) uintptr {
	if p.string_count >= p.slot_count*3/4 && !p.growTable() {
		return 0
	}
	hash := uint32(maphash.String(poolSeed(), text))
	slot := p.probe(hash, text)
	if slot.text == 0 {
		if len(text) >= int(p.end-p.next) && !p.addBlock(len(text)+1) {
			return 0
		}
		*slot = pooledString{uintptr(p.next), hash, uint32(len(text))}
		copied := boundary.Foreign[byte](slot.text, len(text)+1)
		copied[copy(copied, text)] = 0
		p.next += C.uintptr_t(len(copied))
		p.string_count++
	}
	return slot.text
}

func (p stringPool) table() []pooledString {
	return boundary.Foreign[pooledString](uintptr(p.slots), int(p.slot_count))
}

func (s pooledString) String() string {
	return unsafe.String(unsafe.SliceData(boundary.Foreign[byte](s.text, 1)), s.length)
}

// probe returns the slot that holds text, or the free one where it belongs.
func (p stringPool) probe(hash uint32, text string) *pooledString {
	for table, i := p.table(), hash; ; i++ {
		if slot := &table[i&uint32(len(table)-1)]; slot.text == 0 || slot.hash == hash && slot.String() == text {
			return slot
		}
	}
}

func (p stringPool) growTable() bool {
	old, count := p.table(), max(2*p.slot_count, firstPoolSlots)
	grown := C.env_allocate(p.env, count*C.size_t(unsafe.Sizeof(pooledString{})))
	if grown == nil {
		return false
	}
	p.slots, p.slot_count = C.uintptr_t(uintptr(grown)), count
	clear(p.table())
	for _, slot := range old {
		if slot.text != 0 {
			*p.probe(slot.hash, slot.String()) = slot
		}
	}
	C.env_release(p.env, unsafe.Pointer(unsafe.SliceData(old)))
	return true
}

func (p stringPool) addBlock(least int) bool {
	const link = C.sizeof_uintptr_t
	size := max(C.size_t(least)+link, min(max(p.text_bytes/2, firstPoolBlock), lastPoolBlock))
	block := C.env_allocate(p.env, size)
	if block == nil {
		return false
	}
	*(*C.uintptr_t)(block) = p.blocks
	p.blocks = C.uintptr_t(uintptr(block))
	p.next, p.end, p.text_bytes = p.blocks+link, p.blocks+size, p.text_bytes+size
	return true
}
