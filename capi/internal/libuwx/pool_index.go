package libuwx

// #include "warm_cache.h"
import "C"

import (
	"sync/atomic"
	"syscall"
	"unsafe"

	"libstuwx/capi/internal/boundary"
)

// poolIndex fills a cache's struct pool_index, for the pool that it last served. Other threads may
// still be reading a table that was theirs, so each size is mapped once and stays until release.
// The index only saves time: without memory for it, the pool is searched by text.
type poolIndex struct {
	bySize  []indexTable
	current *indexTable
	count   int
}

type indexTable struct {
	header *C.struct_pool_index
	slots  []C.struct_pool_index_slot
	memory []byte
}

const firstIndexBits = 7

func (t *indexTable) serial() *atomic.Uint64 {
	return (*atomic.Uint64)(unsafe.Pointer(&t.header.pool_serial))
}

// probe returns the slot for original, which is free if that has no copy yet.
func (t *indexTable) probe(original C.uintptr_t) *C.struct_pool_index_slot {
	for i := uint64(original) * C.POOL_INDEX_MULTIPLIER >> (64 - t.header.bits); ; i = (i + 1) & uint64(len(t.slots)-1) {
		if slot := &t.slots[i]; slot.original == original || slot.original == 0 {
			return slot
		}
	}
}

// serve comes before handOut.
func (x *poolIndex) serve(pool stringPool) {
	if x.current == nil || x.current.serial().Load() != uint64(pool.serial) {
		x.startOver(firstIndexBits, pool)
	}
}

// startOver makes an empty table current, or none.
func (x *poolIndex) startOver(bits int, pool stringPool) {
	if x.current != nil {
		x.current.serial().Swap(0)
	}
	x.current, x.count = nil, 0
	if bits-firstIndexBits < len(x.bySize) {
		clear(x.bySize[bits-firstIndexBits].slots)
	} else if !x.mapTable(bits) {
		return
	}
	x.current = &x.bySize[bits-firstIndexBits]
	x.current.serial().Store(uint64(pool.serial))
}

func (x *poolIndex) mapTable(bits int) bool {
	size := C.sizeof_struct_pool_index + C.sizeof_struct_pool_index_slot<<bits
	memory, err := syscall.Mmap(-1, 0, size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		return false
	}
	header := (*C.struct_pool_index)(unsafe.Pointer(&memory[0]))
	header.bits = C.uint64_t(bits)
	slots := unsafe.Slice((*C.struct_pool_index_slot)(unsafe.Pointer(&memory[C.sizeof_struct_pool_index])), 1<<bits)
	x.bySize = append(x.bySize, indexTable{header, slots, memory})
	return true
}

// handOut stores the pool's copy of one of an object's strings, and reports false if there is no
// memory for that.
func (x *poolIndex) handOut(pool stringPool, text string, output *C.uintptr_t) bool {
	original := C.uintptr_t(boundary.Borrowed(text))
	if *output = 0; original == 0 {
		return true
	}
	if x.current != nil {
		*output = x.current.probe(original).copy
	}
	if *output == 0 {
		if *output = C.uintptr_t(pool.keep(text)); *output != 0 {
			x.add(pool, C.struct_pool_index_slot{original: original, copy: *output})
		}
	}
	return *output != 0
}

func (x *poolIndex) add(pool stringPool, slot C.struct_pool_index_slot) {
	if full := x.current; full != nil && x.count == len(full.slots)/2 {
		x.startOver(int(full.header.bits)+1, pool)
		for _, kept := range full.slots {
			if kept.original != 0 {
				x.add(pool, kept)
			}
		}
	}
	if x.current != nil {
		*x.current.probe(slot.original) = slot
		x.count++
	}
}

// address returns that of the current table, or 0.
func (x *poolIndex) address() uintptr {
	if x.current == nil {
		return 0
	}
	return uintptr(unsafe.Pointer(x.current.header))
}

func (x *poolIndex) release() {
	for _, table := range x.bySize {
		_ = syscall.Munmap(table.memory)
	}
}
