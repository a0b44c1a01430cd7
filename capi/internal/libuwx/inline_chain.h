/* The inline chain that uwx_find_source_info last began. Go finds all of it at the first level, and
 * C gives out the others, since crossing into Go would cost more than they do. */
#ifndef LIBST_UWX_INLINE_CHAIN_H
#define LIBST_UWX_INLINE_CHAIN_H

#include <stdbool.h>
#include <stdint.h>

enum { CHAIN_LEVELS = 16 };

/* The strings here and below are in the environment's pool. */
struct source_level {
	uintptr_t inlined, file;
	int line, next;
};

struct inline_chain {
	int count; /* of levels; any further ones are asked of Go */
	bool has_function;
	uintptr_t cache, module, function;
	uint64_t relip, relfuncstart, offset;
	uint64_t caches_released; /* so far, since another cache may take the place of this one */
	struct source_level levels[CHAIN_LEVELS];
};

#endif
