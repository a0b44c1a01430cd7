/* Names, lines and inline chains of frames, against what this source says. */
#include <dlfcn.h>
#include <pthread.h>
#include <setjmp.h>

#include "walker.h"

static struct walker walker;
static jmp_buf escape;
static struct {
	int leaf, inner, outer, middle, last;
} lines;

static void expect_position(const char *inlined, int line)
{
	char *found = NULL, *file = NULL;
	int found_line = 0, context = 0;
	CHECK_EQ(uwx_get_source_info(walker.env, &found, &file, &found_line, &context), UWX_OK);
	CHECK_STR(found, inlined);
	CHECK_SUFFIX(file, "ctests/self/names.c");
	CHECK_EQ(found_line, line);
	CHECK_EQ(context != 0, inlined != NULL);
}

static void expect_function(const char *name, void (*function)(void))
{
	char *module = NULL, *found = NULL;
	uint64_t offset = 0, start = 0, base = 0;
	Dl_info loaded;
	CHECK_EQ(uwx_get_funcstart(walker.env, &start), UWX_OK);
	CHECK_EQ(start, function);
	CHECK_EQ(uwx_get_sym_info(walker.env, &module, &found, &offset), UWX_OK);
	CHECK_STR(found, name);
	CHECK_EQ(offset, reg(walker, UWX_REG_IP) - (uint64_t)function);
	CHECK_EQ(uwx_get_module_info(walker.env, &module, &base), UWX_OK);
	CHECK(dladdr((void *)function, &loaded));
	CHECK_EQ(base, loaded.dli_fbase);
	CHECK_SUFFIX(module, "/names");
}

static void expect_saved_ip(uint64_t ip, const char *function, const char *inlined, int line)
{
	char *module = NULL, *found_inlined, *found;
	uint64_t base = 0;
	int found_line;
	struct uwx_symbol_cache *cache = NULL;
	uwx_get_module_info(walker.env, &module, &base);
	CHECK_EQ(uwx_find_source_info(walker.env, &cache, module, ip - 1 - base, ip - 1 - base, 0, &found_inlined, &found,
				      NULL, NULL, &found_line, NULL),
		 UWX_OK);
	CHECK_STR(found, function);
	CHECK_STR(found_inlined, inlined);
	CHECK_EQ(found_line, line);
	uwx_release_symbol_cache(walker.env, cache);
}

static void middle(void), end_with_a_call(void);

static OWN_FRAME void leaf(void)
{
	lines.leaf = __LINE__, uwx_self_init_context(walker.env);
	expect_function("leaf", leaf);
	expect_position(NULL, lines.leaf);

	CHECK_EQ(uwx_step_inline(walker.env), UWX_OK);
	uint64_t ip = reg(walker, UWX_REG_IP);
	CHECK_EQ(ip, __builtin_return_address(0));
	expect_position("inner", lines.inner);
	CHECK_EQ(uwx_step_inline(walker.env), UWX_OK);
	expect_position("outer", lines.outer);
	expect_function("middle", middle);
	CHECK_EQ(uwx_step_inline(walker.env), UWX_OK);
	expect_position(NULL, lines.middle);
	CHECK_EQ(reg(walker, UWX_REG_IP), ip);
	expect_saved_ip(ip, "middle", "inner", lines.inner);
}

INLINED void inner(void)
{
	lines.inner = __LINE__, leaf();
}

INLINED void outer(void)
{
	lines.outer = __LINE__, inner();
}

static OWN_FRAME void middle(void)
{
	lines.middle = __LINE__, outer();
	NO_TAIL_CALL();
}

static OWN_FRAME __attribute__((noreturn)) void never_return(void)
{
	uwx_self_init_context(walker.env);
	CHECK_EQ(uwx_step(walker.env), UWX_OK);
	expect_function("end_with_a_call", end_with_a_call);
	expect_position(NULL, lines.last);
	longjmp(escape, 1);
}

static OWN_FRAME void end_with_a_call(void)
{
	lines.last = __LINE__, never_return();
}

static void *test_frames(void *unused)
{
	middle();
	if (!setjmp(escape))
		end_with_a_call();
	return unused;
}

/* Names a frame whose return address is just inside the function at ip. */
static void expect_library_function(void *ip, const char *module_suffix, const char *name_suffix)
{
	char *module = NULL, *name = NULL;
	uint64_t offset = 0;
	uwx_self_init_context(walker.env);
	uwx_set_reg(walker.env, UWX_REG_IP, (uint64_t)ip + 4);
	CHECK_EQ(uwx_get_sym_info(walker.env, &module, &name, &offset), UWX_OK);
	CHECK_SUFFIX(module, module_suffix);
	CHECK_SUFFIX(name, name_suffix);
	CHECK_EQ(offset, 4);
}

static void test_libraries(void)
{
	expect_library_function(dlsym(RTLD_NEXT, "qsort_r"), "/libc.so.6", "qsort_r");
	void *vdso = dlopen("linux-vdso.so.1", RTLD_LAZY | RTLD_NOLOAD);
	void *function = vdso ? dlsym(vdso, "__vdso_clock_gettime") : NULL;
	if (function)
		expect_library_function(function, "linux-vdso.so.1", "clock_gettime");
	else
		check_skip("there is no vDSO with __vdso_clock_gettime");
}

#define TIMES_4(text) text text text text
#define LONG_NAME TIMES_4(TIMES_4(TIMES_4(TIMES_4("a_name_of_twenty_ch_"))))

static OWN_FRAME void test_long_name(void) __asm__(LONG_NAME);
static OWN_FRAME void test_long_name(void)
{
	char *name = NULL;
	uwx_self_init_context(walker.env);
	CHECK_EQ(uwx_get_sym_info(walker.env, NULL, &name, NULL), UWX_OK);
	CHECK(name && (strcmp(name, LONG_NAME) == 0 || strcmp(name, __func__) == 0));
}

int main(void)
{
	walker = walker_of(uwx_init());
	test_frames(NULL);
	pthread_t thread;
	CHECK(pthread_create(&thread, NULL, test_frames, NULL) == 0 && pthread_join(thread, NULL) == 0);
	test_libraries();
	test_long_name();
	walker_free(walker);
	return check_summary();
}
