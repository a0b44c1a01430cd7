/* What the parts of the native stepper share. */
#ifndef LIBST_NATIVE_FRAME_H
#define LIBST_NATIVE_FRAME_H

#include <uwx_self.h>

#include "native.h"

#pragma GCC visibility push(hidden)

static const uint8_t preserved_registers[PRESERVED_COUNT] __attribute__((unused)) = PRESERVED_REGISTERS;

/* step.c */

/* Reads a word of the stack, through the copy-in callback if that is the client's own. */
bool native_read_word(struct native_context *context, uint64_t address, uint64_t *word);

/* rules.c: each of these resolves the current frame, and sets context->brief.form. */

/* From the call frame information for ip, which is the frame's IP or stands in for it. */
int rules_find(struct native_context *context, uint64_t ip);

/* As a function that has not yet touched the stack, if the frame can be one; otherwise gives failure. */
int rules_assume_leaf(struct native_context *context, int failure);

/* With the given code. If that is SIGNAL_FRAME_CODE, the frame is a trampoline. Gives UWX_ABI_FRAME. */
int rules_set_abi_frame(struct native_context *context, int code);

/* Writes a brief row out as context->row. */
void rules_expand(struct native_context *context);

/* lookup.c */

/* Resolves the current frame by way of the client's own lookup callback. */
int lookup_frame(struct native_context *context);

/* signal_frame.c */

/* The current frame is Go's. If it is part of Go's signal handler, which has passed a signal on to the
 * host's, returns the address of the signal's ucontext_t; otherwise 0. */
uint64_t forwarded_signal_context(struct native_context *context);

#pragma GCC visibility pop

#endif
