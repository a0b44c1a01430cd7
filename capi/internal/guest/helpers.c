#include "helpers.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

#include "_cgo_export.h"
#include "host_signals.h"
#include "host_threads.h"
#include "stacks.h"

/* A fault signal that is sent to the process may bring a handler of the host's here. */
enum { HELPER_STACK_SIZE = SIGNAL_STACK_SIZE + (128 << 10) };

/* Returns a hash of what the kernel says of this thread's seccomp mode and filters, or 0 if it will not
 * say. A filter is less likely to forbid reading a file than prctl. These are no cancellation points. */
static unsigned sandbox_state(void)
{
	char status[3072];
	int descriptor = syscall(SYS_openat, AT_FDCWD, "/proc/thread-self/status", O_RDONLY | O_CLOEXEC);
	if (descriptor < 0)
		return 0;
	long length = syscall(SYS_read, descriptor, status, sizeof status - 1);
	syscall(SYS_close, descriptor);
	status[length > 0 ? length : 0] = '\0';
	unsigned hash = 0;
	for (const char *line = status; (line = strstr(line, "\nSeccomp"));)
		for (line++; *line && *line != '\n'; line++)
			hash = 31 * hash + *line;
	return hash;
}

static unsigned sandbox_at_load;

void note_sandbox(void) { sandbox_at_load = sandbox_state(); }

/* Making a thread takes malloc, which may be where the crash was. A handler runs with its signal blocked. */
static bool may_be_in_crash_handler(void)
{
	return this_host.had_faults_blocked || (blocked_signals() & (FAULT_SIGNALS | SIGNAL_BIT(SIGABRT))) || is_on_signal_stack();
}

/* A sandbox may kill a process that tries. */
bool may_start_helpers(void) { return !may_be_in_crash_handler() && sandbox_state() == sandbox_at_load; }

static void *help(void *job)
{
	this_host.is_helper = true;
	if (gate_enter() == GATE_OPEN) {
		go_help((uintptr_t)job);
		gate_leave_without_collecting();
	}
	return NULL;
}

bool start_helper(pthread_t *thread, uintptr_t job)
{
	int saved_errno = errno;
	sigset_t all, former;
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &former);
	pthread_attr_t attributes;
	pthread_attr_init(&attributes);
	/* The host's thread-local variables are taken out of the stack, and may not fit. */
	int error = EINVAL;
	for (size_t size = HELPER_STACK_SIZE; error == EINVAL && size; size *= 4) {
		pthread_attr_setstacksize(&attributes, size);
		error = pthread_create(thread, &attributes, help, (void *)job);
	}
	pthread_attr_destroy(&attributes);
	pthread_sigmask(SIG_SETMASK, &former, NULL);
	errno = saved_errno;
	return error == 0;
}

/* Go's frames would not survive a cancellation. */
void join_helper(pthread_t thread)
{
	int former;
	pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &former);
	pthread_join(thread, NULL);
	pthread_setcancelstate(former, NULL);
}
