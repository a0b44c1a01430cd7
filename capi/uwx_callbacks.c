/* Calls from the Go unwinder to the client's callbacks, which Go cannot call by itself. */
#include <string.h>

#include "gate.h"
#include "uwx_itanium.h"

/* Crossing from Go costs more than most callbacks do, so a FREE request rides on the next crossing. */
static void send_owed_free(struct uwx_env *env)
{
	if (!env->owes_free)
		return;
	env->owes_free = false;
	if (env->lookupip)
		env->lookupip(UWX_LKUP_FREE, 0, env->token, &env->answer);
}

/* Returns what end_callback is to be given. */
static bool begin_callback(struct uwx_env *env)
{
	bool is_nested = env->in_callback;
	env->in_callback = true;
	gate_suspend();
	send_owed_free(env);
	return is_nested;
}

static void end_callback(struct uwx_env *env, bool is_nested)
{
	gate_resume();
	env->in_callback = is_nested;
}

/* Asks the kernel first: a fault would go to whichever handler the host has installed. */
static bool page_is_readable(struct uwx_env *env, uint64_t address)
{
	enum { LEAST_PAGE_SIZE = 4096 };
	uint64_t page = address & -(uint64_t)LEAST_PAGE_SIZE;
	if (page == 0 || (page != env->readable_page && !word_is_readable((void *)(uintptr_t)page)))
		return false;
	env->readable_page = page;
	return true;
}

static bool read_own_memory(struct uwx_env *env, void *into, uint64_t address, int size)
{
	if (!page_is_readable(env, address) || !page_is_readable(env, address + size - 1))
		return false;
	memcpy(into, (void *)(uintptr_t)address, size);
	return true;
}

struct copied callback_copyin(uintptr_t handle, int request, uint64_t address, int size)
{
	struct uwx_env *env = (struct uwx_env *)handle;
	_Alignas(16) uint64_t words[2] = {0, 0};
	bool is_nested = begin_callback(env), ok;
	if (!env->remote && (request == UWX_COPYIN_UINFO || request == UWX_COPYIN_MSTACK))
		ok = read_own_memory(env, words, address, size);
	else
		ok = env->copyin && env->copyin(request, (char *)words, address, size, env->token) == size;
	end_callback(env, is_nested);
	return (struct copied){size == 4 ? (uint32_t)words[0] : words[0], size == 16 ? words[1] : 0, ok};
}

int callback_lookup(uintptr_t handle, uint64_t ip)
{
	struct uwx_env *env = (struct uwx_env *)handle;
	bool is_nested = begin_callback(env);
	int answer = env->lookupip ? env->lookupip(UWX_LKUP_LOOKUP, ip, env->token, &env->answer) : UWX_LKUP_ERR;
	end_callback(env, is_nested);
	return answer;
}

void callback_send_free(uintptr_t handle)
{
	struct uwx_env *env = (struct uwx_env *)handle;
	end_callback(env, begin_callback(env));
}
