/* Names and source positions of any address in a file. */
#include "find.h"

#include <string.h>

#include "_cgo_export.h"
#include "guest/gate.h"

static _Atomic uint64_t caches_released;

static int enter(struct find_request *request, struct find_result *result)
{
	RETURN_THROUGH_GATE(go_uwx_find(request, result), GATE_UWX_STATUS(verdict));
}

static int find(struct find_request *request, struct uwx_symbol_cache **cachep, struct find_result *result)
{
	if (!request->module)
		return UWX_ERR_NOSYM;
	request->module_length = strlen(request->module);
	request->keep_cache = cachep;
	request->cache = cachep ? (uintptr_t)*cachep : 0;
	int status = enter(request, result);
	STORE(cachep, (struct uwx_symbol_cache *)request->cache);
	return status;
}

int uwx_find_symbol(struct uwx_env *env, struct uwx_symbol_cache **cachep, char *mod, uint64_t relip, char **funcp,
		    uint64_t *offsetp)
{
	if (!env_is_live(env))
		return UWX_ERR_NOENV;
	struct find_request request = {.env = env, .module = mod, .relip = relip, .relfuncstart = relip, .want_function = true};
	struct find_result result = {0};
	int status = find(&request, cachep, &result);
	if (status == UWX_OK) {
		STORE(funcp, (char *)result.function);
		STORE(offsetp, result.offset);
	}
	return status;
}

static int find_and_keep_chain(struct find_request *request, struct uwx_symbol_cache **cachep, struct find_result *result)
{
	struct inline_chain *chain = &request->env->chain;
	uint64_t released = atomic_load_explicit(&caches_released, memory_order_relaxed);
	int status = find(request, cachep, result);
	if (result->chain_count) {
		chain->cache = request->cache;
		chain->caches_released = released;
		chain->relip = request->relip;
		chain->relfuncstart = request->relfuncstart;
		chain->has_function = request->want_function;
		chain->function = result->function;
		chain->offset = result->offset;
		chain->count = result->chain_count;
	}
	return status;
}

static bool answer_from_chain(const struct find_request *request, struct uwx_symbol_cache **cachep, struct find_result *result)
{
	const struct inline_chain *chain = &request->env->chain;
	if (request->level <= 0 || request->level >= chain->count || !cachep || (uintptr_t)*cachep != chain->cache ||
	    request->relip != chain->relip || request->relfuncstart != chain->relfuncstart ||
	    request->want_function > chain->has_function || chain->caches_released != caches_released ||
	    !request->module || strcmp(request->module, (const char *)chain->module) != 0)
		return false;
	result->level = chain->levels[request->level];
	result->function = chain->function;
	result->offset = chain->offset;
	return true;
}

int uwx_find_source_info(struct uwx_env *env, struct uwx_symbol_cache **cachep, char *mod, uint64_t relip,
			 uint64_t relfuncstart, int inline_context, char **ifuncp, char **funcp, uint64_t *offsetp,
			 char **srcfilep, int *linenump, int *inline_contextp)
{
	if (!env_is_live(env))
		return UWX_ERR_NOENV;
	struct find_request request = {.env = env,
				       .module = mod,
				       .relip = relip,
				       .relfuncstart = relfuncstart,
				       .level = inline_context,
				       .want_function = funcp || offsetp,
				       .want_source = true,
				       .want_chain = inline_context == 0 && inline_contextp && cachep};
	struct find_result result = {0};
	int status = answer_from_chain(&request, cachep, &result) ? UWX_OK : find_and_keep_chain(&request, cachep, &result);
	if (status != UWX_OK)
		result = (struct find_result){0};
	STORE(ifuncp, (char *)result.level.inlined);
	STORE(funcp, (char *)result.function);
	STORE(offsetp, result.offset);
	STORE(srcfilep, (char *)result.level.file);
	STORE(linenump, result.level.line);
	STORE(inline_contextp, result.level.next);
	return status;
}

static int close_cache(struct uwx_symbol_cache *cache)
{
	RETURN_THROUGH_GATE(go_uwx_close_cache((uintptr_t)cache), GATE_UWX_STATUS(verdict));
}

void uwx_release_symbol_cache(struct uwx_env *env, struct uwx_symbol_cache *cache)
{
	if (cache && env_is_live(env) && close_cache(cache) == UWX_OK) {
		caches_released++;
		env_release(env, cache);
	}
}
