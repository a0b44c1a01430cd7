/* A SIGPROF handler walks a program that is busy in malloc, dlopen, the vDSO and this library.
 *
 * profile SAMPLES */
#include <time.h>
#include <unistd.h>

#include "plugins.h"

static struct walker sampler;
static void *main_caller, *busy_caller;
static volatile int in_library;
static volatile long host_samples, host_complete, library_samples, refusals, wrong;
static uint64_t first_miss[8];

static void take_sample(int signal, siginfo_t *details, void *ucontext)
{
	static struct walk walk;
	(void)signal, (void)details;
	if ((host_samples + library_samples) % 2) {
		walk_from_here(sampler, &walk);
	} else {
		uwx_self_init_from_sigcontext(sampler.env, sampler.info, ucontext);
		walk_on(sampler, &walk);
	}
	int complete = walk.status == UWX_BOTTOM && walk_holds(&walk, busy_caller) && walk_holds(&walk, main_caller);
	if (in_library) {
		library_samples++;
		/* Where Go itself was interrupted, naming must be refused as stepping was. */
		if (walk.status == UWX_ERR_BUSY) {
			uwx_self_init_context(sampler.env);
			refusals++;
			wrong += uwx_get_sym_info(sampler.env, NULL, NULL, NULL) != UWX_ERR_BUSY;
		}
	} else {
		host_samples++;
		host_complete += complete;
		if (!complete && host_samples - host_complete <= COUNT(first_miss))
			first_miss[host_samples - host_complete - 1] = walk.ips[walk.count - 1];
	}
}

static void use_malloc(void)
{
	static void *blocks[64];
	for (unsigned i = 0; i < 2000; i++) {
		free(blocks[i * 7 % 64]);
		blocks[i * 7 % 64] = malloc(i * i % 9000);
	}
}

static void use_clock(void)
{
	struct timespec now;
	for (int i = 0; i < 500; i++)
		clock_gettime(CLOCK_MONOTONIC, &now);
}

static void use_dlopen(const char *path)
{
	struct plugin plugin = plugin_open(path);
	plugin.call(use_clock);
	dlclose(plugin.handle);
}

static OWN_FRAME void use_lookups(struct walker walker, struct uwx_symbol_cache **cache)
{
	char *module, *name = NULL;
	uint64_t base;
	in_library = 1;
	uwx_self_init_context(walker.env);
	uwx_get_sym_info(walker.env, NULL, &name, NULL);
	wrong += !name || strcmp(name, "use_lookups") != 0;
	uwx_get_module_info(walker.env, &module, &base);
	for (int i = 0; i < 100; i++) {
		uint64_t relip = (uint64_t)use_lookups - base;
		int status = uwx_find_source_info(walker.env, cache, module, relip, relip, 0, NULL, &name, NULL, NULL, NULL, NULL);
		if (status != UWX_OK || strcmp(name, "use_lookups") != 0)
			wrong++;
		/* A hit is answered in C, too quickly for a sample to land in it. A miss enters Go. */
		wrong += uwx_find_symbol(walker.env, cache, module, UINT32_MAX, &name, NULL) != UWX_ERR_NOSYM;
	}
	in_library = 0;
}

/* A timer on CPU time fires no faster than the kernel's tick, so this one is on real time. */
static timer_t start_timer(void)
{
	enum { MILLISECOND = 1000000 };
	timer_t timer;
	struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGPROF, ._sigev_un._tid = gettid()};
	struct sigaction action = {.sa_sigaction = take_sample, .sa_flags = SA_SIGINFO | SA_RESTART | SA_ONSTACK};
	sigaction(SIGPROF, &action, NULL);
	if (timer_create(CLOCK_MONOTONIC, &event, &timer) ||
	    timer_settime(timer, 0, &(struct itimerspec){{0, MILLISECOND}, {0, MILLISECOND}}, NULL))
		exit(1);
	return timer;
}

static OWN_FRAME void keep_busy(const char *program, long samples)
{
	struct walker walker = walker_of(uwx_init());
	struct uwx_symbol_cache *cache = NULL;
	busy_caller = __builtin_return_address(0);
	timer_t timer = start_timer();
	for (long round = 0; host_samples + library_samples < samples; round++) {
		use_malloc();
		use_dlopen(beside(program, round % 2 ? "small.so" : "large.so"));
		use_lookups(walker, &cache);
	}
	timer_delete(timer);
	uwx_release_symbol_cache(walker.env, cache);
	walker_free(walker);
}

int main(int argc, char **argv)
{
	main_caller = __builtin_return_address(0);
	sampler = walker_of(uwx_init());
	keep_busy(argv[0], argc > 1 ? atol(argv[1]) : 2000);
	printf("%ld of %ld samples in the host reached main, and %ld of %ld in the library were refused; ", host_complete,
	       host_samples, refusals, library_samples);
	CHECK(host_samples > 0);
	if (!CHECK(host_complete * 100 >= host_samples * 99))
		for (int i = 0; i < COUNT(first_miss); i++)
			fprintf(stderr, "\ta walk ended at %#" PRIx64 "\n", first_miss[i]);
	CHECK(refusals > 0);
	CHECK_EQ(wrong, 0);
	return check_summary();
}
