/* Between the public calls, the Go unwinder and the client's callbacks.
 *
 * A crossing between C and Go costs more than most callbacks do, so a warm step makes only two: C
 * sends LOOKUP before it enters Go, and FREE rides on the crossing that reads the stack. */
#ifndef LIBST_UWX_ITANIUM_H
#define LIBST_UWX_ITANIUM_H

#include <stdbool.h>
#include <stdint.h>

struct uwx_env;

enum {
	MAX_VECTOR_PAIRS = 256, /* a result with no end in this many pairs has a bad key */
	FRAME_REGISTERS = 4     /* IP, SP, BSP and CFM */
};

/* What C keeps of a walk. The rest is an ia64.Context. */
struct itanium_walk {
	/* Copies of registers, which are current while has_frame is set. */
	uint64_t frame[FRAME_REGISTERS], predicates;
	bool has_frame, has_predicates;
	bool is_new;      /* the context is yet to be made from frame */
	bool lookup_due;  /* nothing has been asked about frame */
	bool has_answer;  /* C has sent the lookup that Go is about to make */
	bool owes_free;   /* FREE is to be sent for the answer before anything else happens */
	bool in_callback; /* a call on this walk is waiting for a callback */

	int answer_kind;
	uint64_t *answer;
	uint64_t serial;        /* changes whenever another frame becomes current */
	uint64_t base_serial;   /* 1 + the serial of the last frame whose table gave env->text_base */
	uint64_t readable_page; /* in local mode, one that this walk has found readable */
};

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
	int count; /* of the requests that succeeded */
};

/* These run inside the gate, and take the environment as an integer to spare Go its pointer check. */
struct copied callback_copyin(uintptr_t env, int request, uint64_t address, int size);
struct copied callback_copyin_links(uintptr_t env, uint64_t rp_address, uint64_t pfs_address);
void callback_lookup(uintptr_t env, uint64_t ip);
void callback_lookup_remapped(uintptr_t env, uint64_t ip);
void callback_send_free(uintptr_t env);

#endif
