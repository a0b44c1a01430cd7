#include "host_startup.h"

#include <errno.h>
#include <string.h>
#include <sys/resource.h>
#include <ucontext.h>

#include "fork.h"
#include "fork_threads.h"
#include "gate.h"
#include "host_wait.h"

/* The start is held up for so long only if the loading thread holds a lock that malloc needs. */
#define STARTUP_PATIENCE (2 * SECOND)

static atomic_bool launched;
static atomic_int ready;
static uintptr_t go_code_start, go_code_end;
static struct rlimit hosts_file_limit;

bool runtime_is_launched(void) { return launched; }

bool runtime_is_ready(void) { return ready; }

/* Go reads the environment that follows argv, whatever environ is by now. */
static char **first_environment = (char *[]){NULL};

static void note_environment(int argc, char **argv) { first_environment = argv + argc + 1; }

/* The section's priority puts this before Go's constructor, in the static library too. */
__attribute__((used, section(".init_array.00098"))) static void (*const early_constructor)(int, char **) = note_environment;

/* Settings that are meant for Go programs, and would break this one. Each is hidden behind a stand-in,
 * which is found again by its address, since another thread may move it. */
static struct {
	const char *prefix;
	char *entry;
	char stand_in[sizeof "GO_="];
} settings[] = {{"GODEBUG=", NULL, "GO_="}, {"GOGC=", NULL, "GO_="}, {"GOMAXPROCS=", NULL, "GO_="},
		{"GOMEMLIMIT=", NULL, "GO_="}};

enum { SETTING_COUNT = sizeof settings / sizeof *settings };

static void hide_settings(void)
{
	for (char **entry = first_environment; *entry; entry++)
		for (int i = 0; i < SETTING_COUNT; i++)
			if (!settings[i].entry && strncmp(*entry, settings[i].prefix, strlen(settings[i].prefix)) == 0) {
				settings[i].entry = *entry;
				*entry = settings[i].stand_in;
			}
}

static void restore_settings(char **environment)
{
	for (char **entry = environment; entry && *entry; entry++)
		for (int i = 0; i < SETTING_COUNT; i++)
			if (*entry == settings[i].stand_in)
				*entry = settings[i].entry;
}

/* Package syscall raises the soft limit to one under the hard one. */
static void restore_file_limit(void)
{
	struct rlimit limit;
	if (getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_max == hosts_file_limit.rlim_max &&
	    limit.rlim_cur == limit.rlim_max - 1)
		setrlimit(RLIMIT_NOFILE, &hosts_file_limit);
}

static void await_ready(int64_t deadline)
{
	for (int64_t left; !ready && (left = deadline - now()) > 0;)
		nap_while(&ready, 0, left);
}

int launch_runtime(void *(*function)(void *), void *argument)
{
	int saved_errno = errno;
	getrlimit(RLIMIT_NOFILE, &hosts_file_limit);
	hide_settings();
	watch_forks();
	/* Creating a thread calls malloc, whose replacement may call the library. */
	gate_resume();
	launched = true;
	int error = start_runtime_thread(function, argument);
	if (!error) {
		int64_t deadline = now() + STARTUP_PATIENCE;
		await_ready(deadline);
		await_runtime_threads(deadline);
	}
	gate_suspend();
	errno = saved_errno;
	return error;
}

void finish_startup(uintptr_t code_start, uintptr_t code_end)
{
	go_code_start = code_start;
	go_code_end = code_end;
	restore_file_limit();
	restore_settings(first_environment);
	restore_settings(environ);
	ready = true;
	wake_sleepers(&ready);
}

bool gate_await_runtime(int limit_ms)
{
	static _Atomic int64_t first_wait;
	if (ready || gate_is_busy())
		return ready;
	int saved_errno = errno;
	atomic_compare_exchange_strong(&first_wait, &(int64_t){0}, now());
	await_ready(first_wait + limit_ms * MILLISECOND);
	errno = saved_errno;
	return ready;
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
