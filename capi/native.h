/* Frames of the running process, as opposed to those of an Itanium target.
 *
 * While env->native.active is set, the public calls forward to the functions below, which return
 * uwx statuses. They need no gate, and their pointer arguments are never NULL. */
#ifndef LIBST_NATIVE_H
#define LIBST_NATIVE_H

#include "native_module.h"

struct uwx_env;

/* The usual kind of row, small enough to be remembered: the CFA is a register plus a constant, and
 * preserved registers are either unchanged or saved near it. */
struct brief_row {
	uint64_t function_start;
	int32_t cfa_offset;
	uint8_t cfa_base;
	uint8_t form;                     /* enum frame_form */
	uint16_t saved;                   /* a bit for each of PRESERVED_REGISTERS */
	int16_t offsets[PRESERVED_COUNT]; /* from the CFA; negative */
	int16_t lowest_offset;
};

enum frame_form {
	FRAME_UNRESOLVED,
	FRAME_BRIEF,     /* the brief row describes it, and the return address is saved */
	FRAME_OUTERMOST, /* the same, but it has no return address */
	FRAME_FULL,      /* the full row describes it */
	FRAME_SIGNAL
};

/* All zeros is a valid, inactive context. */
struct native_context {
	int active;      /* set by the uwx_self_ calls that make a context */
	int abi_code;    /* for uwx_get_abi_context_code */
	int interrupted; /* a signal stopped this frame at ip; otherwise ip is a return address */
	uint64_t serial; /* changes whenever another frame becomes current */
	uint64_t ip;
	uint64_t ip_location, sp_location; /* dispositions */
	struct span readable;
	struct brief_row brief;
	uint64_t registers[NATIVE_REGISTERS];

	int detours;             /* steps that did not move up the stack */
	bool in_handler;         /* the walk has met a signal frame */
	uint64_t signal_context; /* of FRAME_SIGNAL: the address of its ucontext_t */
	struct native_module module; /* of this frame or an earlier one of the walk */
	struct cfi_row row;
};

/* The address to look up names and lines for: inside the call, unless there was no call. */
static inline uint64_t native_lookup_ip(const struct native_context *context)
{
	return context->ip - !context->interrupted;
}

#pragma GCC visibility push(hidden)

/* Finds the current frame's unwind rules. Gives UWX_OK, UWX_ABI_FRAME or an error, and stores the
 * start of the code that the rules cover, or 0 if there are no rules. */
int native_resolve(struct uwx_env *env, uint64_t *function_start);

int native_step(struct uwx_env *env);
int native_get_reg(struct uwx_env *env, int regid, uint64_t *value);
int native_set_reg(struct uwx_env *env, int regid, uint64_t value);
int native_get_spill_loc(struct uwx_env *env, int regid, uint64_t *disposition);
void native_init_history(struct uwx_env *env);

#pragma GCC visibility pop

#endif
