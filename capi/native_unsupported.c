//go:build !amd64 && !arm64

/* Self-unwinding on the machines that lack it. Set-up succeeds, so that the first status a client
 * sees says what is wrong. No context is ever made. */
#include <uwx_self.h>

#include "uwx_env.h"

static int refuse(struct uwx_env *env) { return env_is_live(env) ? UWX_ERR_CANTUNWIND : UWX_ERR_NOENV; }

struct uwx_self_info *uwx_self_init_info(struct uwx_env *env)
{
	return env_is_live(env) ? (struct uwx_self_info *)&env->native : NULL;
}

int uwx_self_free_info(struct uwx_self_info *info) { return UWX_OK; }
int uwx_self_init_context(struct uwx_env *env) { return refuse(env); }
int uwx_self_init_from_sigcontext(struct uwx_env *env, struct uwx_self_info *info, ucontext_t *uc) { return refuse(env); }
int uwx_self_do_context_frame(struct uwx_env *env, struct uwx_self_info *info) { return refuse(env); }
int uwx_self_copyin(int request, char *loc, uint64_t rem, int len, intptr_t tok) { return 0; }
int uwx_self_lookupip(int request, uint64_t ip, intptr_t tok, uint64_t **vecp) { return UWX_LKUP_ERR; }

int native_resolve(struct uwx_env *env, uint64_t *function_start) { return refuse(env); }
int native_step(struct uwx_env *env) { return refuse(env); }
int native_get_reg(struct uwx_env *env, int regid, uint64_t *value) { return refuse(env); }
int native_set_reg(struct uwx_env *env, int regid, uint64_t value) { return refuse(env); }
int native_get_spill_loc(struct uwx_env *env, int regid, uint64_t *disposition) { return refuse(env); }
void native_init_history(struct uwx_env *env) {}
