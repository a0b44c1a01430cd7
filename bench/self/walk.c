/* The cost of walking one's own stack, per frame, beside glibc and libunwind. */
#define UNW_LOCAL_ONLY
#include <dlfcn.h>
#include <libunwind.h>
#include <signal.h>
#include <st_ext.h>
#include <stdio.h>
#include <time.h>
#include <uwx_self.h>

enum { MAX_FRAMES = 128, ROUNDS = 15 };

/* In frames.c, which is built into the program and into a library. */
typedef void descend_function(void (*at_bottom)(void));
descend_function descend, recurse;

static struct uwx_env *env;
static struct uwx_self_info *info;
static void *ips[MAX_FRAMES];
static int (*glibc_backtrace)(void **, int);

static double now(void)
{
	struct timespec time;
	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * 1e9 + time.tv_nsec;
}

static int by_uwx(void)
{
	int count = 0, status;
	uwx_self_init_context(env);
	do
		uwx_get_reg(env, UWX_REG_IP, (uint64_t *)&ips[count++]);
	while ((status = uwx_step(env)) == UWX_OK || (status == UWX_ABI_FRAME && uwx_self_do_context_frame(env, info) == UWX_OK));
	return count;
}

static int by_unw_step(void)
{
	unw_context_t context;
	unw_cursor_t cursor;
	int count = 0;
	unw_getcontext(&context);
	unw_init_local(&cursor, &context);
	do
		unw_get_reg(&cursor, UNW_REG_IP, (unw_word_t *)&ips[count++]);
	while (unw_step(&cursor) > 0);
	return count;
}

static int by_glibc(void) { return glibc_backtrace(ips, MAX_FRAMES); }
static int by_stx_backtrace(void) { return stx_backtrace(ips, MAX_FRAMES); }
static int by_unw_backtrace(void) { return unw_backtrace(ips, MAX_FRAMES); }

static struct method {
	const char *name;
	int (*walk)(void);
	int walks, frames;
	double best;
} methods[] = {{"glibc backtrace", by_glibc, 500, 0, 0},
	       {"uwx_step + uwx_get_reg", by_uwx, 2000, 0, 0},
	       {"unw_step + unw_get_reg", by_unw_step, 50, 0, 0},
	       {"unw_backtrace", by_unw_backtrace, 2000, 0, 0},
	       {"stx_backtrace", by_stx_backtrace, 2000, 0, 0}},
  *const end = methods + sizeof methods / sizeof *methods;

/* The methods take turns, so that a busy moment costs each of them one round. */
static void measure(void)
{
	for (int round = 0; round < ROUNDS; round++) {
		for (struct method *method = methods; method < end; method++) {
			double start = now();
			for (int i = 0; i < method->walks; i++)
				method->frames = method->walk();
			double each = (now() - start) / method->walks / method->frames;
			if (round == 0 || each < method->best)
				method->best = each;
		}
	}
	for (const struct method *method = methods; method < end; method++)
		printf("  %-24s %3d frames %8.1f ns a frame %7.2f of glibc's\n", method->name, method->frames, method->best,
		       method->best / methods[0].best);
	double ratio = end[-1].best / end[-2].best;
	printf("  stx_backtrace takes %.2f of unw_backtrace's time; the target is 1.00%s\n", ratio, ratio > 1 ? ": MISSED" : "");
}

static void measure_in_handler(int number)
{
	(void)number;
	measure();
}

static void raise_signal(void) { raise(SIGUSR1); }

static void set_up(void)
{
	env = uwx_init();
	info = uwx_self_init_info(env);
	uwx_register_callbacks(env, (intptr_t)info, uwx_self_copyin, uwx_self_lookupip);
}

static void time_first_walks(void)
{
	for (const struct method *method = methods; method < end; method++) {
		double start = now();
		method->walk();
		printf("  %-24s %8.1f us\n", method->name, (now() - start) / 1e3);
	}
}

int main(int argc, char **argv)
{
	/* libunwind has a backtrace of its own, which would otherwise be taken. */
	glibc_backtrace = (int (*)(void **, int))dlsym(dlopen("libc.so.6", RTLD_LAZY), "backtrace");
	double start = now();
	set_up();
	printf("first set-up, with the wait for the Go runtime: %.0f us\n", (now() - start) / 1e3);
	start = now();
	for (int i = 0; i < 1000; i++) {
		uwx_self_free_info(info);
		uwx_free(env);
		set_up();
	}
	printf("a later set-up and its release: %.0f ns\n", (now() - start) / 1000);
	puts("the first walk");
	descend(time_first_walks);

	puts("different functions in the program");
	descend(measure);
	puts("one small function in the program");
	recurse(measure);
	puts("different functions in the program, from a signal handler");
	signal(SIGUSR1, measure_in_handler);
	descend(raise_signal);
	void *library = argc > 1 ? dlopen(argv[1], RTLD_LAZY) : NULL;
	if (!library)
		return 1;
	puts("different functions in a library that could be unloaded");
	((descend_function *)dlsym(library, "descend"))(measure);
	puts("one small function in that library");
	((descend_function *)dlsym(library, "recurse"))(measure);
	return 0;
}
