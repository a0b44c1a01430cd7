/* The DWARF expressions of call frame information: PLT stubs and realigned stacks need them. */
#ifndef LIBST_NATIVE_EXPRESSION_H
#define LIBST_NATIVE_EXPRESSION_H

#include "native.h"

/* Evaluates a rule of the current frame's row, on a stack that starts with *cfa unless cfa is NULL.
 * Gives UWX_OK, UWX_ERR_BADUDESC or UWX_ERR_COPYIN_MSTK. */
__attribute__((visibility("hidden"))) int expression_evaluate(struct native_context *context, struct cfi_rule rule,
							      const uint64_t *cfa, uint64_t *result);

#endif
