/* The compiler's run-time walks the stack, and an environment catches up with it when asked. */
#include "unwind_context.h"

#include <st_compat.h>
#include <uwx_self.h>

struct backtrace {
	stx_unwind_trace_t trace;
	void *argument;
	stx_unwind_ip_t get_ip;
	uint64_t first_ip;
	long depth, env_depth; /* of the callback's frame and the environment's; the first is 0 */
	struct uwx_env *env;
	struct uwx_self_info *info;
	int status; /* of the environment's walk */
};

/* The context is beside the pointer, which is stale if a callback was left by longjmp. */
static __thread struct callback {
	struct _Unwind_Context *context;
	struct backtrace *backtrace;
} running __attribute__((tls_model("initial-exec")));

static int run_callback(struct _Unwind_Context *context, void *argument)
{
	struct backtrace *backtrace = argument;
	if (++backtrace->depth < 0)
		return 0; /* the frame of stx_unwind_backtrace */
	struct callback outer = running;
	running = (struct callback){context, backtrace};
	int result = backtrace->trace(context, backtrace->argument);
	running = outer;
	return result;
}

int stx_unwind_backtrace(stx_unwind_trace_t trace, void *argument, stx_unwind_walk_t walk, stx_unwind_ip_t get_ip)
{
	struct backtrace backtrace = {trace, argument, get_ip, (uintptr_t)__builtin_return_address(0), .depth = -2};
	int result = walk(run_callback, &backtrace);
	uwx_self_free_info(backtrace.info);
	uwx_free(backtrace.env);
	return result;
}

bool is_unwind_context(const struct uwx_env *env) { return env && (const void *)env == running.context; }

static uint64_t register_of(struct uwx_env *env, int regid)
{
	uint64_t value = 0;
	uwx_get_reg(env, regid, &value);
	return value;
}

static void step(struct backtrace *backtrace)
{
	backtrace->status = uwx_step(backtrace->env);
	if (backtrace->status == UWX_ABI_FRAME)
		backtrace->status = uwx_self_do_context_frame(backtrace->env, backtrace->info);
}

/* Leaves the environment at the first frame. The frames between may have that IP too, if the
 * callback has called the same function again, but not an SP above the walk's own variables. */
static void begin(struct backtrace *backtrace)
{
	struct uwx_config config = {.flags = UWX_CONFIG_ASYNC};
	struct uwx_env *env = backtrace->env = uwx_init_config(&config, NULL);
	backtrace->info = uwx_self_init_info(env);
	uwx_register_callbacks(env, (intptr_t)backtrace->info, uwx_self_copyin, uwx_self_lookupip);
	backtrace->status = backtrace->info ? uwx_self_init_context(env) : UWX_ERR_NOMEM;
	while (backtrace->status == UWX_OK &&
	       (register_of(env, UWX_REG_IP) != backtrace->first_ip || register_of(env, UWX_REG_SP) <= (uintptr_t)backtrace))
		step(backtrace);
}

struct uwx_env *env_behind(struct uwx_env *env)
{
	if (!is_unwind_context(env))
		return env;
	struct backtrace *backtrace = running.backtrace;
	if (!backtrace->env)
		begin(backtrace);
	for (; backtrace->status == UWX_OK && backtrace->env_depth < backtrace->depth; backtrace->env_depth++)
		step(backtrace);
	bool arrived = backtrace->status == UWX_OK && register_of(backtrace->env, UWX_REG_IP) == backtrace->get_ip(running.context);
	return arrived ? backtrace->env : NULL;
}

int unwind_context_get_reg(struct uwx_env *env, int regid, uint64_t *valp)
{
	if (!is_unwind_context(env))
		return UWX_ERR_NOENV;
	if (regid != UWX_REG_IP)
		return uwx_get_reg(env_behind(env), regid, valp);
	if (valp)
		*valp = running.backtrace->get_ip(running.context);
	return UWX_OK;
}
