/* Making, configuring and freeing environments. None of it enters Go: clients do these things in
 * signal handlers and inside malloc. */
#include "env.h"

#include <stddef.h>
#include <string.h>
#include <sys/mman.h>

#include "native/readable.h"
#include "string_pool.h"

_Static_assert(sizeof(struct uwx_env) <= 8000, "one client's heap has 8 KB in all");

_Atomic uintptr_t env_recent[1 << ENV_RECENT_BITS];

static _Atomic(alloc_cb) registered_alloc;
static _Atomic(free_cb) registered_free;

static void remember(const struct uwx_env *env)
{
	atomic_store_explicit(env_recent_slot(env), (uintptr_t)env, memory_order_relaxed);
}

__attribute__((no_sanitize_address)) bool env_probe(const struct uwx_env *env)
{
	uintptr_t first = (uintptr_t)env, last = first + sizeof env->seal - 1;
	if (!env || !page_is_readable(first) || !page_is_readable(last) || env->seal != env_seal(env))
		return false;
	remember(env);
	return true;
}

/* A mapped block begins with its length, padded to malloc's alignment. */
enum { MAPPED_HEADER = 16 };

static void *map_block(size_t size)
{
	size_t length = size + MAPPED_HEADER;
	size_t *start = mmap(NULL, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	if (start == MAP_FAILED)
		return NULL;
	*start = length;
	return (char *)start + MAPPED_HEADER;
}

static void unmap_block(void *block)
{
	size_t *start = (size_t *)((char *)block - MAPPED_HEADER);
	munmap(start, *start);
}

static struct env_allocator choose_allocator(const struct uwx_config *config)
{
	int flags = config ? config->flags : 0;
	if ((flags & UWX_CONFIG_ALLOC) && config->alloc)
		return (struct env_allocator){.alloc2 = config->alloc, .free2 = config->free, .parm = config->alloc_parm};
	alloc_cb alloc = registered_alloc;
	free_cb release = registered_free;
	if ((flags & UWX_CONFIG_ASYNC) && !alloc && !release)
		return (struct env_allocator){.alloc = map_block, .free = unmap_block};
	return (struct env_allocator){.alloc = alloc ? alloc : malloc, .free = release ? release : free};
}

static void *allocate_from(const struct env_allocator *allocator, size_t size)
{
	return allocator->alloc2 ? allocator->alloc2(allocator->parm, size) : allocator->alloc(size);
}

void *env_allocate(struct uwx_env *env, size_t size) { return allocate_from(&env->allocator, size); }

void env_release(struct uwx_env *env, void *block)
{
	if (!block)
		return;
	if (env->allocator.free2)
		env->allocator.free2(env->allocator.parm, block);
	else if (env->allocator.free)
		env->allocator.free(block);
}

int uwx_register_alloc_cb(alloc_cb alloc, free_cb release)
{
	registered_alloc = alloc;
	registered_free = release;
	return UWX_OK;
}

struct uwx_env *uwx_init_config(struct uwx_config *config, int *statusp)
{
	struct env_allocator allocator = choose_allocator(config);
	struct uwx_env *env = allocate_from(&allocator, sizeof *env);
	if (statusp)
		*statusp = env ? UWX_OK : UWX_ERR_NOMEM;
	if (!env)
		return NULL;
	memset(env, 0, offsetof(struct uwx_env, first_text));
	env->seal = env_seal(env);
	env->allocator = allocator;
	env->cache = env->first_cache;
	env->cache_words = ENV_CACHE_WORDS;
	env->target_changed = true;
	remember(env);
	return env;
}

struct uwx_env *uwx_init(void) { return uwx_init_config(NULL, NULL); }

int uwx_free(struct uwx_env *env)
{
	if (!env_is_live(env))
		return env ? UWX_ERR_NOENV : UWX_OK;
	if (env->walk.in_callback)
		return UWX_ERR_BUSY;
	if (env->symbols)
		uwx_release_symbol_cache(env, env->symbols);
	if (env->cache != env->first_cache)
		env_release(env, env->cache);
	frame_names_release(env);
	string_pool_release(env);
	env->seal = 0;
	atomic_store_explicit(env_recent_slot(env), 0, memory_order_relaxed);
	env_release(env, env);
	return UWX_OK;
}

int uwx_register_callbacks(struct uwx_env *env, intptr_t tok, copyin_cb copyin, lookupip_cb lookupip)
{
	if (!env_is_live(env))
		return UWX_ERR_NOENV;
	env->token = tok;
	env->copyin = copyin;
	env->lookupip = lookupip;
	self_use_callbacks(env);
	env->target_changed = true;
	return UWX_OK;
}

int uwx_set_remote(struct uwx_env *env, int is_big_endian_target)
{
	if (!env_is_live(env))
		return UWX_ERR_NOENV;
	bool big_endian = is_big_endian_target != 0;
	if (!env->remote || env->big_endian != big_endian)
		env->target_changed = true;
	env->remote = true;
	env->big_endian = big_endian;
	return UWX_OK;
}

int uwx_set_nofr(struct uwx_env *env)
{
	if (!env_is_live(env))
		return UWX_ERR_NOENV;
	env->skip_fr = true;
	return UWX_OK;
}
