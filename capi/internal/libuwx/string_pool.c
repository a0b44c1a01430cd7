#include "string_pool.h"

#include "env.h"

void string_pool_release(struct uwx_env *env)
{
	struct string_pool *pool = env->strings;
	if (!pool)
		return;
	while (pool->blocks) {
		uintptr_t *block = (uintptr_t *)pool->blocks;
		pool->blocks = *block;
		env_release(env, block);
	}
	env_release(env, (void *)pool->slots);
	env_release(env, pool);
	env->strings = NULL;
}
