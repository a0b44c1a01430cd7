/* Linked into a tracer with --wrap, it prints what glibc sees above the function that begins a trace. */
#include <execinfo.h>
#include <st.h>
#include <stdio.h>
#include <uwx.h>

#ifdef __cplusplus
extern "C" {
#endif

static __inline__ __attribute__((always_inline)) void print_callers(void)
{
	void *ips[64];
	int i, count = backtrace(ips, 64);
	for (i = 2; i < count; i++)
		printf("glibc %p\n", ips[i]);
}

st_status_t __real_st_obj_open(st_obj_t **obj, const char *path, unsigned int flags);
struct uwx_env *__real_uwx_init(void);

st_status_t __wrap_st_obj_open(st_obj_t **obj, const char *path, unsigned int flags)
{
	print_callers();
	return __real_st_obj_open(obj, path, flags);
}

struct uwx_env *__wrap_uwx_init(void)
{
	print_callers();
	return __real_uwx_init();
}

#ifdef __cplusplus
}
#endif
