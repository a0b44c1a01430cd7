//go:build amd64 || arm64

/* Walking a thread of another process: the stepper's questions and the two callbacks, through the gate. */
#include <st_ext.h>

#include "_cgo_export.h"
#include "env.h"
#include "guest/gate.h"

static int ask(intptr_t token, struct remote_question *question)
{
	RETURN_THROUGH_GATE(go_stx_thread_ask(token, question), GATE_UWX_STATUS(verdict));
}

int stx_thread_init_context(struct uwx_env *env, intptr_t token)
{
	return env_is_live(env) ? native_begin_remote(&env->native, ask, token) : UWX_ERR_NOENV;
}

int stx_thread_copyin(int request, char *loc, uint64_t rem, int len, intptr_t tok)
{
	if (!loc || len <= 0)
		return 0;
	RETURN_THROUGH_GATE(go_stx_thread_copyin(request, loc, rem, len, tok), 0);
}

int stx_thread_lookupip(int request, uint64_t ip, intptr_t tok, uint64_t **vecp)
{
	if (request == UWX_LKUP_FREE)
		return 0;
	if (!vecp || !*vecp)
		return UWX_LKUP_ERR;
	uint64_t level = 0;
	bool wants_source = vector_find(*vecp, UWX_KEY_INLINE, &level);
	RETURN_THROUGH_GATE(go_stx_thread_lookupip(request, ip, tok, wants_source, level, *vecp), GATE_UWX_STATUS(verdict));
}
