#include "gate.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>

#include "runtime_hooks.h"

/* Initial-exec, because the default model may call malloc on a thread's first access. */
static __thread volatile sig_atomic_t inside __attribute__((tls_model("initial-exec")));

static atomic_bool runtime_ready;

bool gate_is_busy(void) { return inside || !runtime_is_launched() || thread_is_runtimes(); }

enum gate_verdict gate_enter(void)
{
	if (gate_is_busy())
		return GATE_BUSY;
	inside = 1;
	return GATE_OPEN;
}

void gate_leave(void) { inside = 0; }

void gate_suspend(void) { inside = 0; }

void gate_resume(void) { inside = 1; }

void gate_runtime_ready(void) { runtime_ready = true; }

bool gate_await_runtime(int limit_ms)
{
	enum { PAUSES_PER_MS = 5, PAUSE_NS = 1000000 / PAUSES_PER_MS };
	static atomic_int pauses;
	int saved_errno = errno;
	for (; !runtime_ready && !gate_is_busy() && pauses / PAUSES_PER_MS < limit_ms; pauses++)
		nanosleep(&(struct timespec){.tv_nsec = PAUSE_NS}, NULL);
	errno = saved_errno;
	return runtime_ready;
}
