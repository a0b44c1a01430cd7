//go:build !amd64 && !arm64

/* The machines that cannot unwind themselves, where no context is ever active. */
#include "native.h"

int native_resolve(struct native_context *context, uint64_t *function_start) { return UWX_ERR_CANTUNWIND; }
int native_step(struct native_context *context) { return UWX_ERR_CANTUNWIND; }
int native_get_reg(struct native_context *context, int regid, uint64_t *value) { return UWX_ERR_CANTUNWIND; }
int native_set_reg(struct native_context *context, int regid, uint64_t value) { return UWX_ERR_CANTUNWIND; }
int native_get_spill_loc(struct native_context *context, int regid, uint64_t *disposition) { return UWX_ERR_CANTUNWIND; }
void native_init_history(struct native_context *context) {}
