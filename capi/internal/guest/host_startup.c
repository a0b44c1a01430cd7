#include "host_startup.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/resource.h>

#include "fibers.h"
#include "fork.h"
#include "helpers.h"
#include "host_faults.h"
#include "host_signals.h"
#include "runtime_hooks.h"
#include "runtime_memory.h"
#include "stacks.h"

/* What the runtime maps as it starts, with some room for its heap, and how much of that is writable. */
#define ADDRESS_SPACE  ((size_t)1300 << 20)
#define WRITABLE_SPACE ((size_t)56 << 20)

/* A program defines this symbol to ask for what ST_START=deferred does. */
extern const char stx_deferred_start __attribute__((weak));

extern uintptr_t _cgo_wait_runtime_init_done(void);

static void (*_Atomic runtimes_entry)(void);
static pthread_mutex_t starting = PTHREAD_MUTEX_INITIALIZER;
static atomic_int is_started;
static uintptr_t go_code_start, go_code_end;

/* The host's own vectors may have been changed since it began, and its GO settings are not meant for us. */
struct runtime_arguments runtime_arguments = {
	.environment = {"GODEBUG="
			"asyncpreemptoff=1,"  /* the signal would land on a host's signal stack while that is in use */
			"gcshrinkstackoff=1," /* stacks keep room for the host's handlers */
			"gcstoptheworld=2,"   /* a background sweeper would spin while the collector's fiber is parked */
			"containermaxprocs=0,updatemaxprocs=0," /* these hold descriptors open */
			"decoratemappings=0,memprofilerate=0,profstackdepth=0", /* more mappings and pages slow a fork */
			"GOGC=off", "GOMEMLIMIT=512MiB" /* see collect.go */},
	.auxiliary = {{AT_PAGESZ}, {AT_HWCAP}, {AT_HWCAP2}, {AT_SYSINFO_EHDR}, {AT_SECURE}, {AT_RANDOM}}};

static void fill_auxiliary_vector(void)
{
	static char random_bytes[16]; /* Go overwrites them */
	memcpy(random_bytes, (void *)getauxval(AT_RANDOM), sizeof random_bytes);
	for (unsigned long(*entry)[2] = runtime_arguments.auxiliary; (*entry)[0] != AT_NULL; entry++)
		(*entry)[1] = (*entry)[0] == AT_RANDOM ? (unsigned long)random_bytes : getauxval((*entry)[0]);
}

/* Package syscall raises the soft limit to one under the hard one. */
static void restore_file_limit(const struct rlimit *hosts)
{
	struct rlimit limit;
	if (getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_max == hosts->rlim_max && limit.rlim_cur == limit.rlim_max - 1)
		setrlimit(RLIMIT_NOFILE, hosts);
}

/* The runtime would end the process if it were refused memory. */
static bool has_room(size_t times_over)
{
	void *trial = mmap(NULL, times_over * ADDRESS_SPACE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	if (trial == MAP_FAILED)
		return false;
	bool is_writable = mprotect(trial, times_over * WRITABLE_SPACE, PROT_READ | PROT_WRITE) == 0;
	munmap(trial, times_over * ADDRESS_SPACE);
	return is_writable;
}

static void start_runtime(void)
{
#ifndef RUNTIME_CALLS_REPLACED /* built without the Makefile's flags: the first fiber would never give way */
	return;
#endif
	if (!lay_out_runtime_memory())
		return;
	struct rlimit file_limit;
	getrlimit(RLIMIT_NOFILE, &file_limit);
	fill_auxiliary_vector();
	add_fiber(runtimes_entry, NULL, NULL);
	run_fibers_until(&is_started, false);
	/* This makes Go's key, while there is the best chance of one that needs no malloc. */
	_cgo_wait_runtime_init_done();
	restore_file_limit(&file_limit);
}

void finish_startup(uintptr_t code_start, uintptr_t code_end)
{
	go_code_start = code_start;
	go_code_end = code_end;
	is_started = true;
}

static bool is_deferred(void)
{
	const char *setting = secure_getenv("ST_START");
	return &stx_deferred_start || (setting && strcmp(setting, "deferred") == 0);
}

void load_runtime(void (*entry)(void))
{
	int saved_errno = errno;
	watch_forks();
	note_sandbox();
	gate_hold_forks();
	pthread_mutex_lock(&starting);
	runtimes_entry = entry;
	/* A host that may never call keeps at least half of what its limits allow. */
	if (!is_deferred() && has_room(2)) {
		want_runtime();
		start_runtime();
	}
	pthread_mutex_unlock(&starting);
	gate_release_forks();
	errno = saved_errno;
}

bool runtime_is_loaded(void) { return runtimes_entry; }

bool prepare_runtime(void)
{
	static atomic_bool is_prepared;
	if (is_prepared)
		return true;
	signal_mask hosts = change_signal_mask(SIG_SETMASK, ALL_SIGNALS);
	pthread_mutex_lock(&starting);
	if (!is_started && has_room(1))
		start_runtime();
	if (is_started && !is_prepared)
		share_fault_signals();
	is_prepared = is_started;
	pthread_mutex_unlock(&starting);
	change_signal_mask(SIG_SETMASK, hosts);
	return is_prepared;
}

bool is_go_code_address(uintptr_t pc) { return pc >= go_code_start && pc < go_code_end; }

bool interrupted_go(const void *context)
{
#if defined __x86_64__
	uintptr_t pc = ((const ucontext_t *)context)->uc_mcontext.gregs[REG_RIP];
#elif defined __aarch64__
	uintptr_t pc = ((const ucontext_t *)context)->uc_mcontext.pc;
#else
	uintptr_t pc = gate_is_busy() ? go_code_start : 0;
#endif
	return is_go_code_address(pc);
}
