#include "native.h"

enum { CANNOT_UNWIND = -17 };

int native_resolve(struct uwx_env *env, uint64_t *function_start) { return CANNOT_UNWIND; }
int native_step(struct uwx_env *env) { return CANNOT_UNWIND; }
int native_get_reg(struct uwx_env *env, int regid, uint64_t *value) { return CANNOT_UNWIND; }
int native_set_reg(struct uwx_env *env, int regid, uint64_t value) { return CANNOT_UNWIND; }
int native_get_spill_loc(struct uwx_env *env, int regid, uint64_t *disposition) { return CANNOT_UNWIND; }
void native_init_history(struct uwx_env *env) {}
