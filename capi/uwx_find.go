package main

// #include "uwx_find.h"
import "C"

import (
	"strings"
	"sync"
	"unsafe"

	"libstuwx/core"
)

// symbolCache is the library's part of a struct uwx_symbol_cache.
type symbolCache struct {
	mu sync.Mutex
	// block is the client's part.
	block   uintptr
	modules map[string]*cachedModule
	module  *cachedModule // the last one asked for

	// position is that of the last address, whose further levels are likely to be asked for next.
	position
	address, hint          uint64
	hasFunction, hasSource bool

	stringCopies
}

type cachedModule struct {
	path      string
	object    *core.Object
	textStart uint64
}

var symbolCaches registry[symbolCache]

//export go_uwx_find
func go_uwx_find(request *C.struct_find_request) (result C.int) {
	defer contain(catchFaults(), &result, C.UWX_ERR_NOSYM)
	var cache *symbolCache
	switch {
	case !bool(request.keep_cache):
		cache = &symbolCache{}
		defer cache.close()
	case request.cache != 0:
		if cache = symbolCacheAt(uintptr(request.cache)); cache == nil {
			return C.UWX_ERR_NOSYM
		}
	default:
		if cache = newSymbolCache(request.env); cache == nil {
			return C.UWX_ERR_NOMEM
		}
		request.cache = C.uintptr_t(cache.block)
	}
	return cache.answer(request)
}

//export go_uwx_close_cache
func go_uwx_close_cache(block C.uintptr_t) (result C.int) {
	defer contain(catchFaults(), &result, C.UWX_ERR_NOSYM)
	cache := symbolCacheAt(uintptr(block))
	if cache == nil || symbolCaches.remove(*handleIn(cache.block)) == nil {
		return C.UWX_ERR_NOSYM
	}
	cache.close()
	return C.UWX_OK
}

func handleIn(block uintptr) *uintptr { return &foreign[uintptr](block, 1)[0] }

// symbolCacheAt returns nil, or faults, if block is not a live cache.
func symbolCacheAt(block uintptr) *symbolCache {
	if cache := symbolCaches.find(*handleIn(block)); cache != nil && cache.block == block {
		return cache
	}
	return nil
}

func newSymbolCache(env *C.struct_uwx_env) *symbolCache {
	block := C.env_allocate(env, C.sizeof_struct_uwx_symbol_cache)
	if block == nil {
		return nil
	}
	cache := &symbolCache{block: uintptr(block)}
	handle, err := symbolCaches.add(cache)
	if err != nil {
		C.env_release(env, block)
		return nil
	}
	*handleIn(cache.block) = handle
	return cache
}

func (c *symbolCache) close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, module := range c.modules {
		_ = module.object.Close()
	}
	c.modules, c.module, c.stringCopies, c.position = nil, nil, stringCopies{}, position{}
}

// choose makes the module at path the current one. A failure to open it is not remembered.
func (c *symbolCache) choose(path string) bool {
	c.hasFunction, c.hasSource = false, false
	if c.module = c.modules[path]; c.module != nil {
		return true
	}
	path = strings.Clone(path)
	object, err := core.Open(path, openOptions(true))
	if err != nil {
		return false
	}
	layout, err := object.Layout()
	if err != nil {
		_ = object.Close()
		return false
	}
	if c.modules == nil {
		c.modules = map[string]*cachedModule{}
	}
	c.module = &cachedModule{path, object, layout.Text.Start}
	c.modules[path] = c.module
	return true
}

func (c *symbolCache) answer(r *C.struct_find_request) C.int {
	c.mu.Lock()
	defer c.mu.Unlock()
	path := unsafe.String((*byte)(unsafe.Pointer(r.module)), r.module_length)
	if (c.module == nil || c.module.path != path) && !c.choose(path) {
		return C.UWX_ERR_NOSYM
	}
	address, hint := c.module.textStart+uint64(r.relip), c.module.textStart+uint64(r.relfuncstart)
	if r.level == 0 || address != c.address || hint != c.hint {
		c.address, c.hint, c.hasFunction, c.hasSource = address, hint, false, false
	}
	var level sourceLevel
	if r.want_source {
		if !c.hasSource && bool(r.want_function) {
			c.findBoth(c.module.object, address, hint)
			c.hasFunction = true
		} else if !c.hasSource {
			c.findSource(c.module.object, address)
		}
		c.hasSource = true
		var ok bool
		if level, ok = c.level(int(r.level)); !ok {
			return C.UWX_ERR_NOSYM
		}
	}
	// Without a line, the status depends on there being a function, wanted or not.
	if placed := level.line != 0 || level.next != 0; bool(r.want_function) || !placed {
		if !c.hasFunction {
			c.findFunction(c.module.object, address, hint)
			c.hasFunction = true
		}
		if c.Function == "" && !placed {
			return C.UWX_ERR_NOSYM
		}
	}
	r.offset = C.uint64_t(c.Offset)
	pool, ok := poolOf(r.env)
	wantsChain := bool(r.want_chain) && level.next != 0
	if wantsChain {
		c.fetchCopies(c.Frames)
	}
	if !ok || !c.handOutLevel(pool, level, &r.found) || bool(r.want_function) && !c.handOut(pool, c.Function, &r.function) ||
		wantsChain && !c.fillChain(pool, r) {
		return C.UWX_ERR_NOMEM
	}
	return C.UWX_OK
}

func (c *symbolCache) handOutLevel(pool stringPool, level sourceLevel, to *C.struct_source_level) bool {
	*to = C.struct_source_level{line: C.int(level.line), next: C.int(level.next)}
	return c.handOut(pool, level.inlined, &to.inlined) && c.handOut(pool, level.file, &to.file)
}

// fillChain stops at a level without a line, whose status depends on more. It reports false if
// there is no memory.
func (c *symbolCache) fillChain(pool stringPool, r *C.struct_find_request) bool {
	chain, count := &r.env.chain, 1
	chain.count = 0
	for ; count < C.CHAIN_LEVELS; count++ {
		level, _ := c.level(count)
		if level.line == 0 {
			break
		}
		if !c.handOutLevel(pool, level, &chain.levels[count]) {
			return false
		}
	}
	if !c.handOut(pool, c.module.path, &chain.module) {
		return false
	}
	r.chain_count = C.int(count)
	return true
}
