/* Frames of this process or another on the same type of machine, as opposed to those of an Itanium target.
 *
 * The functions return uwx statuses. They need no gate, and their pointer arguments are never NULL. */
#ifndef LIBST_NATIVE_H
#define LIBST_NATIVE_H

#include <uwx.h>

#include "remote.h"

/* HP-UX's code for a signal frame, which clients compare with. */
enum { SIGNAL_FRAME_CODE = 257 };

/* The room that a lookup callback may write its result in. */
enum { LOOKUP_VECTOR_WORDS = 20 };

/* Where a walk gets stack words and unwind rules. */
struct native_source {
	intptr_t token;
	copyin_cb copyin;
	lookupip_cb lookupip;
	bool reads_directly, finds_directly; /* that callback would only do what the stepper can do itself */
	bool (*index_module)(struct native_module *module); /* tries to supply what files.h keeps */
	bool (*is_go_code)(uintptr_t address);              /* of this library */
};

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
	struct native_source source;
	int active;      /* set by the calls that begin a walk */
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
	struct remote_thread remote;
};

/* The address to look up names and lines for: inside the call, unless there was no call. */
static inline uint64_t native_lookup_ip(const struct native_context *context)
{
	return context->ip - !context->interrupted;
}

#pragma GCC visibility push(hidden)

/* Begins a walk at a function's caller, from its PRESERVED_REGISTERS and its SP. */
int native_begin(struct native_context *context, const uint64_t *preserved, uint64_t sp);

/* Begins one at the frame that a signal interrupted. */
int native_begin_at_signal(struct native_context *context, const ucontext_t *ucontext);

/* Begins one at a thread of another process. Its memory is read through the source's callbacks. */
int native_begin_remote(struct native_context *context, remote_ask ask, intptr_t token);

/* Goes from a signal frame to the frame that was interrupted. */
int native_cross_signal_frame(struct native_context *context);

/* Finds the current frame's unwind rules. Gives UWX_OK, UWX_ABI_FRAME or an error, and stores the
 * start of the code that the rules cover, or 0 if there are no rules. */
int native_resolve(struct native_context *context, uint64_t *function_start);

int native_step(struct native_context *context);

/* The same, but a signal frame is crossed. */
int native_step_over_signals(struct native_context *context);

/* Stores the IPs of the current frame and its callers, at least one and at most size, and returns their
 * number. The source must read and find directly. The context is of no use afterwards. */
int native_trace(struct native_context *context, void **ips, int size);

int native_get_reg(struct native_context *context, int regid, uint64_t *value);
int native_set_reg(struct native_context *context, int regid, uint64_t value);
int native_get_spill_loc(struct native_context *context, int regid, uint64_t *disposition);
void native_init_history(struct native_context *context);

/* Stores the value of a key, if the vector has it. vector may be NULL. */
bool vector_find(const uint64_t *vector, uint64_t key, uint64_t *value);

/* Reports whether a return address is that of a signal trampoline of this process.
 * code is memory that is known to be readable. */
bool is_signal_trampoline(struct span code, uint64_t return_address);

#pragma GCC visibility pop

#endif
