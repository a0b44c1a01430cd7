#include "string_pool.h"

#include "uwx_env.h"

void string_pool_release(struct uwx_env *env)
{
	env_release(env, env->strings);
	env->strings = NULL;
}
