/* The uwx environment: one block from the client's allocator. It holds no Go pointer and has no
 * twin in Go, because a client may drop it without calling uwx_free. */
#ifndef LIBST_UWX_ENV_H
#define LIBST_UWX_ENV_H

#include <stdatomic.h>
#include <stdbool.h>
#include <uwx.h>

#include "frame_names.h"
#include "itanium.h"
#include "native/native.h"
#include "warm_cache.h"

enum {
	ENV_CONTEXT_WORDS = 248, /* the room for an ia64.Context; Go checks that it fits */
	ENV_CACHE_WORDS = 192    /* the room for unwind rules, until they need a block of their own */
};

struct env_allocator {
	alloc_cb alloc;
	free_cb free;
	/* With alloc2 set, these take the place of the pair above. */
	alloc2_cb alloc2;
	free2_cb free2;
	void *parm;
};

struct uwx_env {
	uintptr_t seal; /* env_seal(this) while the environment lives */
	struct env_allocator allocator;

	intptr_t token;
	copyin_cb copyin;
	lookupip_cb lookupip;
	bool remote, big_endian, skip_fr;
	bool target_changed; /* what was read from the target no longer holds */

	struct string_pool *strings;
	struct warm_cache warm;
	struct native_context native;

	struct itanium_walk walk;
	uint64_t text_base;               /* the latest that a lookup gave */
	struct uwx_symbol_cache *symbols; /* for source positions that the callback does not give */
	uint64_t *cache;
	size_t cache_words;
	uint64_t vector[LOOKUP_VECTOR_WORDS]; /* of a UWX_LKUP_LOOKUP */
	uint64_t context[ENV_CONTEXT_WORDS];
	struct frame_names names;

	/* uwx_init leaves these as they come. */
	char first_text[FRAME_NAMES_FIRST_TEXT];
	uint64_t first_cache[ENV_CACHE_WORDS];
};

/* Any result pointer of a uwx call may be NULL. */
#define STORE(output, value) ((output) ? (void)(*(output) = (value)) : (void)0)

/* Memory from the environment's allocator: not zeroed, NULL if there is none. Releasing NULL does
 * nothing. Neither call opens the gate, so an allocator that calls back in is refused. */
void *env_allocate(struct uwx_env *env, size_t size);
void env_release(struct uwx_env *env, void *block);

/* Tells the native stepper of the environment's callbacks. */
void self_use_callbacks(struct uwx_env *env);

enum { ENV_RECENT_BITS = 8 };

/* Addresses at which an environment was seen, and which can therefore be read. */
extern __attribute__((visibility("hidden"))) _Atomic uintptr_t env_recent[1 << ENV_RECENT_BITS];

bool env_probe(const struct uwx_env *env);

static inline uintptr_t env_seal(const struct uwx_env *env) { return (uintptr_t)env ^ 0x7577785f656e7621; }

static inline _Atomic uintptr_t *env_recent_slot(const struct uwx_env *env)
{
	return &env_recent[(uintptr_t)env * 0x9e3779b97f4a7c15 >> (64 - ENV_RECENT_BITS)];
}

/* Tells an environment from NULL, a freed one and any other pointer, without faulting. */
static inline bool env_is_live(const struct uwx_env *env)
{
	if (env && atomic_load_explicit(env_recent_slot(env), memory_order_relaxed) == (uintptr_t)env)
		return env->seal == env_seal(env);
	return env_probe(env);
}

#endif
