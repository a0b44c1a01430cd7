package libuwx

// #include "env.h"
import "C"

import (
	"unsafe"

	"libstuwx/ia64"
)

const (
	cacheGrowth   = 4
	maxCacheWords = 1 << 20
)

// ruleCache returns the environment's cache of unwind rules, ready for use. While a callback is
// running, the call that made it still has the cache, so it is left alone.
func ruleCache(env *C.struct_uwx_env) ia64.Cache {
	cache := cacheAt(env.cache, env.cache_words)
	if env.target_changed && !env.walk.in_callback {
		cache.Clear()
		env.target_changed = false
	}
	return cache
}

func cacheAt(start *C.uint64_t, words C.size_t) ia64.Cache {
	return unsafe.Slice((*uint64)(start), words)
}

// growRuleCache does nothing if there is no memory, since a full cache only costs time.
func growRuleCache(env *C.struct_uwx_env) {
	words := env.cache_words * cacheGrowth
	if words > maxCacheWords {
		return
	}
	larger := (*C.uint64_t)(C.env_allocate(env, words*8))
	if larger == nil {
		return
	}
	cacheAt(env.cache, env.cache_words).CopyTo(cacheAt(larger, words))
	if env.cache != &env.first_cache[0] {
		C.env_release(env, unsafe.Pointer(env.cache))
	}
	env.cache, env.cache_words = larger, words
}
