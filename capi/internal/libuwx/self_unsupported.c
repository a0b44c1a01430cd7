//go:build !amd64 && !arm64

/* Self-unwinding on the machines that lack it. Set-up succeeds, so that the first status a client
 * sees says what is wrong. No context is ever made. */
#include <st_ext.h>
#include <st_ext.h>
#include <uwx_self.h>

#include "env.h"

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
int stx_backtrace(void **ips, int size) { return 0; }
void self_use_callbacks(struct uwx_env *env) {}

int stx_thread_init_context(struct uwx_env *env, intptr_t token) { return refuse(env); }
int stx_thread_copyin(int request, char *loc, uint64_t rem, int len, intptr_t tok) { return 0; }
int stx_thread_lookupip(int request, uint64_t ip, intptr_t tok, uint64_t **vecp) { return UWX_LKUP_ERR; }
