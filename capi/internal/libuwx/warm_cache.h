/* What an environment knows of the symbol cache that it last used. With that the warm search can
 * answer, and the answer's strings can be traded for their copies in the environment's pool. */
#ifndef LIBST_UWX_WARM_CACHE_H
#define LIBST_UWX_WARM_CACHE_H

#include <stdbool.h>
#include <stdint.h>

#include "warm/warm.h"

enum { WARM_MODULES = 4, CHAIN_LEVELS = 16 };

/* The addresses here are of the cache's memory, and last until it is released. */
struct warm_module {
	uintptr_t path, tables;
	uint64_t text_start;
};

/* A hash table from the address of an object's string to that of its copy, never over half full. Go
 * fills it for one pool at a time (see pool_index.go), and clears the serial before it starts over. */
struct pool_index {
	uint64_t pool_serial, bits;
	struct pool_index_slot {
		uintptr_t original, copy;
	} slots[];
};

#define POOL_INDEX_MULTIPLIER UINT64_C(0x9e3779b97f4a7c15)

/* The chain of the last address, whose further levels are likely to be asked for next. */
struct inline_chain {
	const struct warm_module *module;
	uint64_t relip;
	int count;
	struct warm_function function;
	struct warm_frame levels[CHAIN_LEVELS];
};

struct warm_cache {
	uintptr_t cache;
	uint64_t caches_released; /* so far, since another cache may take the place of this one */
	const struct pool_index *index;
	struct warm_module modules[WARM_MODULES]; /* the latest first */
	struct inline_chain chain;
};

#endif
