package libuwx

// #include "find.h"
import "C"

import (
	"strings"
	"sync"
	"unsafe"

	"libstuwx/capi/internal/boundary"
	"libstuwx/capi/internal/guest"
	"libstuwx/core"
	"libstuwx/internal/published"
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

	index poolIndex
}

type cachedModule struct {
	path   string
	object *core.Object
	warm   C.struct_warm_module
}

var symbolCaches boundary.Registry[symbolCache]

//export go_uwx_find
func go_uwx_find(request *C.struct_find_request, found *C.struct_find_result, facts *C.struct_cache_facts) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, C.UWX_ERR_NOSYM)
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
	return cache.answer(request, found, facts)
}

//export go_uwx_close_cache
func go_uwx_close_cache(block C.uintptr_t) (result C.int) {
	defer boundary.Contain(boundary.CatchFaults(), &result, C.UWX_ERR_NOSYM)
	cache := symbolCacheAt(uintptr(block))
	if cache == nil || symbolCaches.Remove(*handleIn(cache.block)) == nil {
		return C.UWX_ERR_NOSYM
	}
	cache.close()
	guest.NoteClose()
	return C.UWX_OK
}

func handleIn(block uintptr) *uintptr { return &boundary.Foreign[uintptr](block, 1)[0] }

// symbolCacheAt returns nil, or faults, if block is not a live cache.
func symbolCacheAt(block uintptr) *symbolCache {
	if cache := symbolCaches.Find(*handleIn(block)); cache != nil && cache.block == block {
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
	handle, err := symbolCaches.Add(cache)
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
	if c.block == 0 || C.warm_cache_withdraw(C.uintptr_t(c.block)) {
		for _, module := range c.modules {
			_ = module.object.Close()
		}
		c.index.release()
	}
	c.modules, c.module, c.index, c.position = nil, nil, poolIndex{}, position{}
}

// choose makes the module at path the current one. A failure to open it is not remembered.
func (c *symbolCache) choose(path string) bool {
	c.hasFunction, c.hasSource = false, false
	if c.module = c.modules[path]; c.module != nil {
		return true
	}
	path = strings.Clone(path)
	object, err := core.Open(path, boundary.OpenOptions(true))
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
	c.module = &cachedModule{path, object, C.struct_warm_module{
		path: C.uintptr_t(boundary.Borrowed(object.Name())), tables: C.uintptr_t(published.TablesOf(object)), text_start: C.uint64_t(layout.Text.Start),
	}}
	c.modules[path] = c.module
	return true
}

func (c *symbolCache) answer(r *C.struct_find_request, found *C.struct_find_result, facts *C.struct_cache_facts) C.int {
	c.mu.Lock()
	defer c.mu.Unlock()
	path := unsafe.String((*byte)(unsafe.Pointer(r.module)), r.module_length)
	if (c.module == nil || c.module.path != path) && !c.choose(path) {
		return C.UWX_ERR_NOSYM
	}
	address, hint := uint64(c.module.warm.text_start+r.relip), uint64(c.module.warm.text_start+r.relfuncstart)
	if r.level == 0 || address != c.address || hint != c.hint {
		c.address, c.hint, c.hasFunction, c.hasSource = address, hint, false, false
	}
	level := int(r.level)
	if bool(r.want_source) && !c.hasSource {
		if c.hasSource = true; r.want_function {
			c.findBoth(c.module.object, address, hint)
			c.hasFunction = true
		} else {
			c.findSource(c.module.object, address)
		}
	}
	if !c.isLevel(level) {
		return C.UWX_ERR_NOSYM
	}
	// Without a line, the status depends on there being a function, wanted or not.
	if placed := bool(r.want_source) && (c.lineAt(level) != 0 || c.isInlined(level)); bool(r.want_function) || !placed {
		if !c.hasFunction {
			c.findFunction(c.module.object, address, hint)
			c.hasFunction = true
		}
		if c.Function == "" && !placed {
			return C.UWX_ERR_NOSYM
		}
	}
	if !c.handOutAll(r, found) {
		return C.UWX_ERR_NOMEM
	}
	facts.index, facts.module = C.uintptr_t(c.index.address()), c.module.warm
	return C.UWX_OK
}

// handOutAll reports false if there is no memory.
func (c *symbolCache) handOutAll(r *C.struct_find_request, found *C.struct_find_result) bool {
	pool, ok := poolOf(r.env)
	if !ok {
		return false
	}
	if r.keep_cache {
		c.index.serve(pool)
	}
	found.offset = C.uint64_t(c.Offset)
	if bool(r.want_function) && !c.index.handOut(pool, c.Function, &found.function) {
		return false
	}
	if !r.want_source {
		return true
	}
	level := int(r.level)
	found.line, found.next = C.int(c.lineAt(level)), C.int(c.nextLevel(level))
	return c.index.handOut(pool, c.fileAt(level), &found.file) && c.index.handOut(pool, c.inlinedAt(level), &found.inlined)
}
