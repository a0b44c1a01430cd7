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
	bool keep_cache, want_function, want_source;
	uintptr_t cache; /* 0 for none yet; Go stores the one it makes */
};

/* The strings are in the environment's pool. */
struct find_result {
	uintptr_t function, inlined, file;
	uint64_t offset;
	int line, next;
};

/* What Go tells of the cache, if it has answered from one that is kept. */
struct cache_facts {
	struct warm_module module;
	uintptr_t index;
};

#pragma GCC visibility push(hidden)

/* Answers without Go, if it can. */
bool warm_cache_find(const struct find_request *request, struct find_result *result);

/* Read before a call into Go, and passed on with what that call told. */
uint64_t warm_cache_releases(void);
void warm_cache_learn(const struct find_request *request, const struct cache_facts *facts, uint64_t releases);

/* Ends the searches of a cache, and reports whether its memory may be unmapped. */
bool warm_cache_withdraw(uintptr_t cache);

#pragma GCC visibility pop

#endif
