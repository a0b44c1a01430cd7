/* The public calls on contexts and registers. Each goes to the native stepper or through the gate
 * to the Itanium unwinder. */
#include "_cgo_export.h"
#include "env.h"
#include "guest/gate.h"
#include "unwind_context.h"

static int settle(struct uwx_env *env, int status)
{
	if (env->walk.owes_free)
		callback_send_free((uintptr_t)env);
	return status;
}

#define RETURN_FROM_GO(call) RETURN_THROUGH_GATE(settle(env, call), GATE_UWX_STATUS(verdict))

/* A callback may read the context that is waiting for it, but not pull it away. */
#define RETURN_FROM_GO_UNLESS_NESTED(call)   \
	do {                                 \
		if (env->walk.in_callback)        \
			return UWX_ERR_BUSY; \
		RETURN_FROM_GO(call);        \
	} while (0)

static bool would_resolve_again(const struct uwx_env *env, int regid)
{
	return env->walk.in_callback && ((regid >= UWX_REG_RP && regid <= UWX_REG_PFS) || regid == UWX_REG_GP);
}

int itanium_resolve(struct uwx_env *env, struct frame_place *place)
{
	RETURN_FROM_GO_UNLESS_NESTED(go_uwx_resolve(env, place));
}

/* Drops what may have changed since the last walk. In local mode that includes the unwind data,
 * which costs no callback to read again. */
static void begin_walk(struct uwx_env *env)
{
	env->walk.serial++;
	env->walk.readable_page = 0;
	env->target_changed |= !env->remote;
}

int uwx_init_context(struct uwx_env *env, uint64_t ip, uint64_t sp, uint64_t bsp, uint64_t cfm)
{
	if (!env_is_live(env))
		return UWX_ERR_NOENV;
	struct itanium_walk *walk = &env->walk;
	if (walk->in_callback)
		return UWX_ERR_BUSY;
	walk->frame[UWX_REG_IP] = ip;
	walk->frame[UWX_REG_SP] = sp;
	walk->frame[UWX_REG_BSP] = bsp;
	walk->frame[UWX_REG_CFM] = cfm;
	walk->has_frame = walk->is_new = walk->lookup_due = true;
	walk->has_predicates = false;
	env->native.active = 0;
	begin_walk(env);
	return UWX_OK;
}

int uwx_init_history(struct uwx_env *env)
{
	if (!env_is_live(env))
		return UWX_ERR_NOENV;
	if (!env->native.active)
		RETURN_FROM_GO(go_uwx_init_history(env));
	native_init_history(&env->native);
	return UWX_OK;
}

static int itanium_step(struct uwx_env *env)
{
	if (env->walk.lookup_due && env->copyin && env->lookupip) {
		callback_lookup((uintptr_t)env, env->walk.frame[UWX_REG_IP]);
		env->walk.has_answer = true;
	}
	return go_uwx_step(env);
}

int uwx_step(struct uwx_env *env)
{
	if (!env_is_live(env))
		return UWX_ERR_NOENV;
	if (env->native.active)
		return native_step(&env->native);
	RETURN_FROM_GO_UNLESS_NESTED(itanium_step(env));
}

int uwx_get_abi_context_code(struct uwx_env *env)
{
	if (!env_is_live(env))
		return UWX_ERR_NOENV;
	if (env->native.active)
		return env->native.abi_code;
	RETURN_FROM_GO(go_uwx_get_abi_context_code(env));
}

int uwx_get_reg(struct uwx_env *env, int regid, uint64_t *valp)
{
	uint64_t unwanted[2];
	if (!env_is_live(env))
		return unwind_context_get_reg(env, regid, valp);
	if (env->native.active)
		return native_get_reg(&env->native, regid, valp ? valp : unwanted);
	if (env->walk.has_frame && (unsigned)regid < FRAME_REGISTERS) {
		STORE(valp, env->walk.frame[regid]);
		return UWX_OK;
	}
	if (would_resolve_again(env, regid))
		return UWX_ERR_BUSY;
	RETURN_FROM_GO(go_uwx_get_reg(env, regid, valp ? valp : unwanted));
}

static int itanium_set_reg(struct uwx_env *env, int regid, uint64_t value)
{
	if (regid == UWX_REG_IP)
		begin_walk(env);
	return go_uwx_set_reg(env, regid, value);
}

int uwx_set_reg(struct uwx_env *env, int regid, uint64_t val)
{
	if (!env_is_live(env))
		return UWX_ERR_NOENV;
	if (env->native.active)
		return native_set_reg(&env->native, regid, val);
	RETURN_FROM_GO_UNLESS_NESTED(itanium_set_reg(env, regid, val));
}

int uwx_set_fr(struct uwx_env *env, int regid, uint64_t *val)
{
	if (!env_is_live(env))
		return UWX_ERR_NOENV;
	if (env->native.active || !val)
		return UWX_ERR_BADREGID;
	RETURN_FROM_GO(go_uwx_set_fr(env, regid, val[0], val[1]));
}

int uwx_get_nat(struct uwx_env *env, int regid, int *natp)
{
	int unwanted;
	if (!env_is_live(env))
		return UWX_ERR_NOENV;
	if (env->native.active)
		return UWX_ERR_BADREGID;
	RETURN_FROM_GO(go_uwx_get_nat(env, regid, natp ? natp : &unwanted));
}

int uwx_get_spill_loc(struct uwx_env *env, int regid, uint64_t *dispp)
{
	uint64_t unwanted;
	if (!env_is_live(env))
		return UWX_ERR_NOENV;
	if (env->native.active)
		return native_get_spill_loc(&env->native, regid, dispp ? dispp : &unwanted);
	if (would_resolve_again(env, regid))
		return UWX_ERR_BUSY;
	RETURN_FROM_GO(go_uwx_get_spill_loc(env, regid, dispp ? dispp : &unwanted));
}

/* Not ia64.AddToBSP, because this call has no status by which the gate could refuse it. */
uint64_t uwx_add_to_bsp(uint64_t bsp, int nslots)
{
	int64_t position = (int64_t)(bsp >> 3 & 63) + nslots;
	int64_t collections = position / 63 - (position % 63 < 0);
	return bsp + (uint64_t)(nslots + collections) * 8;
}
