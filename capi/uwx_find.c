/* Names and source positions of any address in a file. */
#include "uwx_find.h"

#include <string.h>

#include "_cgo_export.h"
#include "gate.h"

static int enter(struct find_request *request)
{
	RETURN_THROUGH_GATE(go_uwx_find(request), GATE_UWX_STATUS(verdict));
}

static int find(struct find_request *request, struct uwx_symbol_cache **cachep)
{
	if (!request->module)
		return UWX_ERR_NOSYM;
	request->module_length = strlen(request->module);
	request->keep_cache = cachep;
	request->cache = cachep ? (uintptr_t)*cachep : 0;
	int status = enter(request);
	STORE(cachep, (struct uwx_symbol_cache *)request->cache);
	return status;
}

int uwx_find_symbol(struct uwx_env *env, struct uwx_symbol_cache **cachep, char *mod, uint64_t relip, char **funcp,
		    uint64_t *offsetp)
{
	if (!env_is_live(env))
		return UWX_ERR_NOENV;
	struct find_request request = {.env = env, .module = mod, .relip = relip, .relfuncstart = relip, .want_function = true};
	int status = find(&request, cachep);
	if (status == UWX_OK) {
		STORE(funcp, (char *)request.function);
		STORE(offsetp, request.offset);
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
	int status = find(&request, cachep);
	if (status != UWX_OK)
		request = (struct find_request){0};
	STORE(ifuncp, (char *)request.inlined);
	STORE(funcp, (char *)request.function);
	STORE(offsetp, request.offset);
	STORE(srcfilep, (char *)request.file);
	STORE(linenump, request.line);
	STORE(inline_contextp, request.next_level);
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
