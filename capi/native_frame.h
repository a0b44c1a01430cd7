/* What the parts of the native stepper share. */
#ifndef LIBST_NATIVE_FRAME_H
#define LIBST_NATIVE_FRAME_H

#include <uwx_self.h>

#include "uwx_env.h"

#pragma GCC visibility push(hidden)

/* HP-UX's code for a signal frame, which clients compare with. */
enum { SIGNAL_FRAME_CODE = 257 };

static const uint8_t preserved_registers[PRESERVED_COUNT] __attribute__((unused)) = PRESERVED_REGISTERS;

/* uwx_self.c: the two callbacks, at the addresses that the program has for them. A step skips them
 * unless the client has put its own in their place. */
extern _Atomic(copyin_cb) programs_self_copyin;
extern _Atomic(lookupip_cb) programs_self_lookupip;

static inline bool has_self_copyin(const struct uwx_env *env)
{
	return env->copyin == uwx_self_copyin || env->copyin == programs_self_copyin;
}

static inline bool has_self_lookupip(const struct uwx_env *env)
{
	return env->lookupip == uwx_self_lookupip || env->lookupip == programs_self_lookupip;
}

/* native.c */

/* Starts a walk at the caller of uwx_self_init_context, from its PRESERVED_REGISTERS and its SP. */
int native_begin(struct uwx_env *env, const uint64_t *preserved, uint64_t sp);

/* Reads a word of the stack, through the copy-in callback if that is the client's own. */
bool native_read_word(struct uwx_env *env, uint64_t address, uint64_t *word);

/* native_rules.c: each of these resolves the current frame, and sets context->brief.form. */

/* From the call frame information for ip, which is the frame's IP or stands in for it. */
int rules_find(struct native_context *context, uint64_t ip);

/* As a function that has not yet touched the stack, if the frame can be one; otherwise gives failure. */
int rules_assume_leaf(struct native_context *context, int failure);

/* With the given code. If that is SIGNAL_FRAME_CODE, the frame is a trampoline. Gives UWX_ABI_FRAME. */
int rules_set_abi_frame(struct native_context *context, int code);

/* Writes a brief row out as context->row. */
void rules_expand(struct native_context *context);

/* native_lookup.c */

/* Resolves the current frame by way of the client's own lookup callback. */
int lookup_frame(struct uwx_env *env);

/* Stores the value of a key, if the vector has it. vector may be NULL. */
bool vector_find(const uint64_t *vector, uint64_t key, uint64_t *value);

/* native_signal.c */

/* Reports whether ip is in a signal trampoline. code is memory that is known to be readable. */
bool is_signal_trampoline(struct span code, uint64_t ip, bool interrupted);

/* The current frame is Go's. If it is part of Go's signal handler, which has passed a signal on to the
 * host's, returns the address of the signal's ucontext_t; otherwise 0. */
uint64_t forwarded_signal_context(struct native_context *context);

#pragma GCC visibility pop

#endif
