/* Frames of the running process, as opposed to those of an Itanium target.
 *
 * While env->native.active is set, the public calls forward to the functions below, which return
 * uwx statuses. None of them enters Go or allocates, so they need no gate. Their pointer
 * arguments are never NULL. */
#ifndef LIBST_NATIVE_H
#define LIBST_NATIVE_H

#include <stdint.h>

struct uwx_env;

/* All zeros is a valid, inactive context. */
struct native_context {
	int active;      /* set by the uwx_self_ calls that make a context */
	int abi_code;    /* for uwx_get_abi_context_code */
	int interrupted; /* a signal stopped this frame at ip; otherwise ip is a return address */
	uint64_t serial; /* changes whenever another frame becomes current */
	uint64_t ip;
};

/* The address to look up names and lines for: inside the call, unless there was no call. */
static inline uint64_t native_lookup_ip(const struct native_context *context)
{
	return context->ip - !context->interrupted;
}

/* Finds the current frame's unwind rules. Gives UWX_OK, UWX_ABI_FRAME or an error, and stores the
 * start of the code that the rules cover, or 0 if there are no rules. */
int native_resolve(struct uwx_env *env, uint64_t *function_start);

int native_step(struct uwx_env *env);
int native_get_reg(struct uwx_env *env, int regid, uint64_t *value);
int native_set_reg(struct uwx_env *env, int regid, uint64_t value);
int native_get_spill_loc(struct uwx_env *env, int regid, uint64_t *disposition);
void native_init_history(struct uwx_env *env);

#endif
