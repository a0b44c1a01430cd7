/* Names and source positions of any address in a file. */
#include "find.h"

#include <string.h>

#include "_cgo_export.h"
#include "guest/gate.h"

static int enter(struct find_request *request, struct find_result *result, struct cache_facts *facts)
{
	RETURN_THROUGH_GATE(go_uwx_find(request, result, facts), GATE_UWX_STATUS(verdict));
}

static int ask_go(struct find_request *request, struct uwx_symbol_cache **cachep, struct find_result *result)
{
	struct cache_facts facts = {0};
	uint64_t releases = warm_cache_releases();
	request->module_length = strlen(request->module);
	request->keep_cache = cachep;
	*result = (struct find_result){0};
	int status = enter(request, result, &facts);
	STORE(cachep, (struct uwx_symbol_cache *)request->cache);
	if (facts.index)
		warm_cache_learn(request, &facts, releases);
	return status;
}

static inline int find(struct find_request *request, struct uwx_symbol_cache **cachep, struct find_result *result)
{
	if (!request->module)
		return UWX_ERR_NOSYM;
	request->cache = cachep ? (uintptr_t)*cachep : 0;
	return warm_cache_find(request, result) ? UWX_OK : ask_go(request, cachep, result);
}

int uwx_find_symbol(struct uwx_env *env, struct uwx_symbol_cache **cachep, char *mod, uint64_t relip, char **funcp,
		    uint64_t *offsetp)
{
	if (!env_is_live(env))
		return UWX_ERR_NOENV;
	struct find_request request = {.env = env, .module = mod, .relip = relip, .relfuncstart = relip, .want_function = true};
	struct find_result result;
	int status = find(&request, cachep, &result);
	if (status == UWX_OK) {
		STORE(funcp, (char *)result.function);
		STORE(offsetp, result.offset);
	}
	return status;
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
				       .want_source = true};
	struct find_result result;
	int status = find(&request, cachep, &result);
	if (status != UWX_OK)
		result = (struct find_result){0};
	STORE(ifuncp, (char *)result.inlined);
	STORE(funcp, (char *)result.function);
	STORE(offsetp, result.offset);
	STORE(srcfilep, (char *)result.file);
	STORE(linenump, result.line);
	STORE(inline_contextp, result.next);
	return status;
}

static int close_cache(struct uwx_symbol_cache *cache)
{
	RETURN_THROUGH_GATE(go_uwx_close_cache((uintptr_t)cache), GATE_UWX_STATUS(verdict));
}

void uwx_release_symbol_cache(struct uwx_env *env, struct uwx_symbol_cache *cache)
{
	if (cache && env_is_live(env) && close_cache(cache) == UWX_OK)
		env_release(env, cache);
}
