#include <string.h>

#include "find.h"
#include "guest/readers.h"
#include "string_pool.h"

static _Atomic uint64_t caches_released;

uint64_t warm_cache_releases(void) { return caches_released; }

bool warm_cache_withdraw(uintptr_t cache)
{
	caches_released++;
	return gate_await_readers(cache);
}

void warm_cache_learn(const struct find_request *request, const struct cache_facts *facts, uint64_t releases)
{
	struct warm_cache *warm = &request->env->warm;
	if (warm->cache != request->cache || warm->caches_released != releases)
		memset(warm->modules, 0, sizeof warm->modules);
	warm->cache = request->cache;
	warm->caches_released = releases;
	warm->index = (const struct pool_index *)facts->index;
	warm->chain.count = 0;
	int later = 0;
	while (later < WARM_MODULES - 1 && warm->modules[later].tables != facts->module.tables)
		later++;
	memmove(&warm->modules[1], &warm->modules[0], later * sizeof *warm->modules);
	warm->modules[0] = facts->module;
}

/* Trades a string, or NULL, for its copy, and reports whether it has one. */
static inline bool trade(const struct pool_index *index, const char **text)
{
	uintptr_t original = (uintptr_t)*text, seen;
	if (!original)
		return true;
	uint64_t at = original * POOL_INDEX_MULTIPLIER >> (64 - index->bits);
	while ((seen = __atomic_load_n(&index->slots[at].original, __ATOMIC_RELAXED)) != original) {
		if (!seen)
			return false;
		at = (at + 1) % (UINT64_C(1) << index->bits);
	}
	*text = (const char *)__atomic_load_n(&index->slots[at].copy, __ATOMIC_RELAXED);
	return true;
}

/* Keeps the levels whose strings have copies. A function without one is left out. */
static void find_chain(struct uwx_env *env, const struct warm_module *module, const struct find_request *request)
{
	const struct pool_index *index = env->warm.index;
	const struct warm_tables *tables = (const struct warm_tables *)module->tables;
	struct inline_chain *chain = &env->warm.chain;
	uint64_t address = module->text_start + request->relip;
	int found = 0, count = 0;
	chain->function.name = NULL;
	if (request->want_source)
		found = warm_frames(tables, address, chain->levels, CHAIN_LEVELS, request->want_function ? &chain->function : NULL);
	else
		chain->function = warm_function(tables, address);
	if (!trade(index, &chain->function.name))
		chain->function.name = NULL;
	while (count < found && trade(index, &chain->levels[count].file) && trade(index, &chain->levels[count].inlined))
		count++;
	/* Another thread's environment may have taken the index over meanwhile. */
	atomic_thread_fence(memory_order_acquire);
	if (__atomic_load_n(&index->pool_serial, __ATOMIC_RELAXED) != env->strings->serial)
		count = 0, chain->function.name = NULL;
	chain->module = module, chain->relip = request->relip, chain->count = count;
}

static bool answer(const struct inline_chain *chain, const struct find_request *request, struct find_result *result)
{
	/* An address at which a function starts may be meant as the end of the one before. */
	if (request->want_function && (!chain->function.name || (!chain->function.offset && request->relfuncstart != request->relip)))
		return false;
	*result = (struct find_result){.function = (uintptr_t)chain->function.name, .offset = chain->function.offset};
	if (!request->want_source)
		return true;
	if (request->level < 0 || request->level >= chain->count)
		return false;
	const struct warm_frame *level = &chain->levels[request->level];
	result->inlined = (uintptr_t)level->inlined, result->file = (uintptr_t)level->file;
	result->line = (int)level->line, result->next = level->inlined ? request->level + 1 : 0;
	return true;
}

static bool find_in_modules(const struct find_request *request, struct find_result *result)
{
	struct warm_cache *warm = &request->env->warm;
	const struct inline_chain *chain = &warm->chain;
	for (const struct warm_module *module = warm->modules; module < warm->modules + WARM_MODULES && module->path; module++) {
		if (strcmp(request->module, (const char *)module->path) != 0)
			continue;
		if (request->level == 0 || !chain->count || chain->module != module || chain->relip != request->relip)
			find_chain(request->env, module, request);
		return answer(chain, request, result);
	}
	return false;
}

bool warm_cache_find(const struct find_request *request, struct find_result *result)
{
	const struct warm_cache *warm = &request->env->warm;
	if (!request->cache || request->cache != warm->cache || !gate_begin_reading(request->cache))
		return false;
	bool is_hit = warm->caches_released == caches_released && find_in_modules(request, result);
	gate_end_reading();
	return is_hit;
}
