/* On HP-UX the context that _Unwind_Backtrace gives its callback is an environment. */
#ifndef LIBST_UWX_UNWIND_CONTEXT_H
#define LIBST_UWX_UNWIND_CONTEXT_H

#include <stdbool.h>
#include <uwx.h>

#pragma GCC visibility push(hidden)

/* Reports whether env is really the context of this thread's running callback. */
bool is_unwind_context(const struct uwx_env *env);

/* If it is, returns an environment that stands at the same frame, or NULL. Otherwise returns env. */
struct uwx_env *env_behind(struct uwx_env *env);

/* uwx_get_reg for what is no environment. */
int unwind_context_get_reg(struct uwx_env *env, int regid, uint64_t *valp);

#pragma GCC visibility pop

#endif
