/* Strings that an environment keeps until it is freed, one copy of each. Go fills the pool (see
 * string_pool.go); it is released here because uwx_free does not enter Go. */
#ifndef LIBST_UWX_STRING_POOL_H
#define LIBST_UWX_STRING_POOL_H

#include <stddef.h>
#include <stdint.h>

struct uwx_env;

/* The addresses are all of blocks from the environment's allocator. */
struct string_pool {
	uint64_t serial;  /* tells this pool from an earlier one at the same address */
	uintptr_t blocks; /* of text; each begins with the address of the one before */
	size_t text_bytes;
	uintptr_t next, end; /* the unused part of the last block */
	uintptr_t slots;     /* a hash table of the strings */
	size_t slot_count, string_count;
};

/* Gives env->strings back to the environment's allocator. */
void string_pool_release(struct uwx_env *env);

#endif
