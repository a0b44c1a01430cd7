/* Calls from the Go unwinder to the client's callbacks, which Go cannot call by itself. */
#include <string.h>

#include "env.h"
#include "guest/gate.h"
#include "native/readable.h"

static void send_owed_free(struct uwx_env *env)
{
	if (!env->walk.owes_free)
		return;
	env->walk.owes_free = false;
	if (env->lookupip)
		env->lookupip(UWX_LKUP_FREE, 0, env->token, &env->walk.answer);
}

/* Returns what end_callback is to be given. */
static bool begin_callback(struct uwx_env *env)
{
	bool is_nested = env->walk.in_callback;
	env->walk.in_callback = true;
	gate_suspend();
	send_owed_free(env);
	return is_nested;
}

static void end_callback(struct uwx_env *env, bool is_nested)
{
	gate_resume();
	env->walk.in_callback = is_nested;
}

/* Asks the kernel first: a fault would go to whichever handler the host has installed. */
static bool can_read(struct uwx_env *env, uint64_t address)
{
	enum { LEAST_PAGE_SIZE = 4096 };
	uint64_t page = address & -(uint64_t)LEAST_PAGE_SIZE;
	if (page == 0 || (page != env->walk.readable_page && !page_is_readable(page)))
		return false;
	env->walk.readable_page = page;
	return true;
}

static bool read_own_memory(struct uwx_env *env, void *into, uint64_t address, int size)
{
	if (!can_read(env, address) || !can_read(env, address + size - 1))
		return false;
	memcpy(into, (void *)(uintptr_t)address, size);
	return true;
}

static bool ask_copyin(struct uwx_env *env, int request, uint64_t *into, uint64_t address, int size)
{
	return env->copyin && env->copyin(request, (char *)into, address, size, env->token) == size;
}

struct copied callback_copyin(uintptr_t handle, int request, uint64_t address, int size)
{
	struct uwx_env *env = (struct uwx_env *)handle;
	_Alignas(16) uint64_t words[2] = {0, 0};
	bool is_nested = begin_callback(env), ok;
	if (!env->remote && (request == UWX_COPYIN_UINFO || request == UWX_COPYIN_MSTACK))
		ok = read_own_memory(env, words, address, size);
	else
		ok = ask_copyin(env, request, words, address, size);
	end_callback(env, is_nested);
	return (struct copied){size == 4 ? (uint32_t)words[0] : words[0], size == 16 ? words[1] : 0, ok};
}

struct copied callback_copyin_links(uintptr_t handle, uint64_t rp_address, uint64_t pfs_address)
{
	struct uwx_env *env = (struct uwx_env *)handle;
	uint64_t rp = 0, pfs = 0;
	bool is_nested = begin_callback(env);
	int count = ask_copyin(env, UWX_COPYIN_RSTACK, &rp, rp_address, sizeof rp);
	if (count == 1)
		count += ask_copyin(env, UWX_COPYIN_RSTACK, &pfs, pfs_address, sizeof pfs);
	end_callback(env, is_nested);
	return (struct copied){rp, pfs, count};
}

/* The request's vector is the result that remapped the address. */
void callback_lookup_remapped(uintptr_t handle, uint64_t ip)
{
	struct uwx_env *env = (struct uwx_env *)handle;
	bool is_nested = begin_callback(env);
	env->walk.answer_kind =
		env->lookupip ? env->lookupip(UWX_LKUP_LOOKUP, ip, env->token, &env->walk.answer) : UWX_LKUP_ERR;
	end_callback(env, is_nested);
}

void callback_lookup(uintptr_t handle, uint64_t ip)
{
	struct uwx_env *env = (struct uwx_env *)handle;
	struct itanium_walk *walk = &env->walk;
	uint64_t *next = walk->answer = env->vector;
	*next++ = UWX_KEY_VERSION;
	*next++ = UWX_VERSION;
	if (walk->has_predicates) {
		*next++ = UWX_KEY_PREDS;
		*next++ = walk->predicates;
	}
	next[0] = UWX_KEY_END;
	next[1] = 0;
	walk->lookup_due = false;
	callback_lookup_remapped(handle, ip);
}

void callback_send_free(uintptr_t handle)
{
	struct uwx_env *env = (struct uwx_env *)handle;
	end_callback(env, begin_callback(env));
}
