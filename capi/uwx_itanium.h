/* Between the public calls, the Go unwinder and the client's callbacks. */
#ifndef LIBST_UWX_ITANIUM_H
#define LIBST_UWX_ITANIUM_H

#include "uwx_env.h"

/* A result vector with no end in this many pairs is taken to have a bad key. */
enum { MAX_VECTOR_PAIRS = 256 };

/* Where the current frame is in its code. */
struct frame_place {
	uint64_t ip;             /* after remapping */
	uint64_t function_start; /* 0 if unknown */
	uint64_t address_mask;   /* the bits of an address that count */
	bool is_caller;          /* ip is a return address */
};

/* Resolves the current Itanium frame. */
int itanium_resolve(struct uwx_env *env, struct frame_place *place);

struct copied {
	uint64_t first, second;
	bool ok;
};

/* Go calls these. They take the environment as an integer to spare it cgo's pointer check. */
struct copied callback_copyin(uintptr_t env, int request, uint64_t address, int size);
int callback_lookup(uintptr_t env, uint64_t ip); /* *vecp is env->answer */
void callback_send_free(uintptr_t env);

#endif
