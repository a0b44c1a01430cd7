/* Strings that an environment keeps until it is freed. */
#ifndef LIBST_STRING_POOL_H
#define LIBST_STRING_POOL_H

struct uwx_env;
struct string_pool;

/* Gives env->strings back to the environment's allocator. */
void string_pool_release(struct uwx_env *env);

#endif
