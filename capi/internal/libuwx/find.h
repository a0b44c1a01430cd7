/* What uwx_find_symbol and uwx_find_source_info pass to Go and get back. */
#ifndef LIBST_UWX_FIND_H
#define LIBST_UWX_FIND_H

#include <stdbool.h>
#include <stdint.h>

#include "env.h"

/* The client's part of a cache. The modules' tables are the library's. */
struct uwx_symbol_cache {
	uintptr_t handle;
};

struct find_request {
	struct uwx_env *env;
	const char *module;
	size_t module_length;
	uint64_t relip, relfuncstart;
	int level;
	bool keep_cache, want_function, want_source, want_chain;
	uintptr_t cache; /* 0 for none yet; Go stores the one it makes */
};

/* The strings are in the environment's pool. */
struct find_result {
	uintptr_t function;
	uint64_t offset;
	struct source_level level;
	int chain_count; /* of the levels that Go put in env->chain */
};

#endif
