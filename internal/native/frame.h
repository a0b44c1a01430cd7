/* What the parts of the native stepper share. */
#ifndef LIBST_NATIVE_FRAME_H
#define LIBST_NATIVE_FRAME_H

#include <uwx_self.h>

#include "native.h"

#pragma GCC visibility push(hidden)

static const uint8_t preserved_registers[PRESERVED_COUNT] __attribute__((unused)) = PRESERVED_REGISTERS;

static inline bool is_remote(const struct native_context *context) { return context->remote.ask; }

static inline uint64_t plain_address(const struct native_context *context, uint64_t return_address)
{
	return is_remote(context) && context->remote.signature_mask ? return_address & ~context->remote.signature_mask
								    : strip_signature(return_address);
}

static inline uint64_t word_at(uint64_t address)
{
	uint64_t word;
	__builtin_memcpy(&word, (const void *)address, sizeof word);
	return word;
}

/* target.c: each of these serves a walk of either this process or another. */

/* Copies memory that is no stack, such as code. */
bool target_read(struct native_context *context, uint64_t address, void *into, uint64_t size);

/* Makes context->module the one that holds address, if there is one. */
bool target_enter_module(struct native_context *context, uint64_t address);

/* Reports whether address is in the code of the dynamic loader. */
bool target_is_loader(struct native_context *context, uint64_t address);

/* Gets the rules that are only in the file of context->module, if it has any. */
bool target_file_table(struct native_context *context, struct cfi_table *table);

/* Sets the table's bounds and displacement so that the given memory can be read in place. */
bool target_view(struct native_context *context, struct span memory, struct cfi_table *table);

/* Returns the writable segment of libgcc_s, which is empty if that is not loaded. */
struct span target_unwinder_data(struct native_context *context);

/* Reports whether the walk's process is still there to be asked. */
bool target_is_open(const struct native_context *context);

/* registered.c */

/* Computes context->row from the rules that were given to __register_frame, or gives UWX_ERR_NOUENTRY. */
int registered_row(struct native_context *context, uint64_t address);

/* step.c */

/* Reads a word of the stack, through the copy-in callback if that is the client's own. */
bool native_read_word(struct native_context *context, uint64_t address, uint64_t *word);

/* rules.c: each of these resolves the current frame, and sets context->brief.form. */

/* From the call frame information for ip, which is the frame's IP or stands in for it. */
int rules_find(struct native_context *context, uint64_t ip);

/* Reports whether the remembered row for address, from a library that could be unloaded, is still that library's. */
struct row_source;
bool rules_still_hold(struct native_context *context, uint64_t address, const struct row_source *source);

/* rules_find without the remembered rows, which are this process's. */
int rules_compute(struct native_context *context, uint64_t ip);

/* For an IP in no module: from registered rules, or else as the target of a call through a bad pointer. */
int rules_outside_modules(struct native_context *context, uint64_t ip);

/* With the given code. If that is SIGNAL_FRAME_CODE, the frame is a trampoline. Gives UWX_ABI_FRAME. */
int rules_set_abi_frame(struct native_context *context, int code);

/* Writes a brief row out as context->row. */
void rules_expand(struct native_context *context);

/* lookup.c */

/* Resolves the current frame by way of the client's own lookup callback. */
int lookup_frame(struct native_context *context);

/* signal_frame.c */

/* Reports whether ip, which stands for the current frame's, is in a signal trampoline. */
bool is_signal_frame(struct native_context *context, uint64_t ip);

/* The current frame is Go's. If it is part of Go's signal handler, which has passed a signal on to the
 * host's, returns the address of the signal's ucontext_t; otherwise 0. */
uint64_t forwarded_signal_context(struct native_context *context);

#pragma GCC visibility pop

#endif
