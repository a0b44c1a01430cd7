#include "readers.h"

#include <errno.h>

#include "host_wait.h"

/* A search takes nanoseconds, unless its thread has lost the processor. */
#define READERS_PATIENCE (2 * SECOND)

static THREAD_LOCAL uintptr_t awaited;

static bool outstays_patience(struct caller *caller)
{
	for (int64_t deadline = 0; caller->reading == awaited; nap(10 * MICROSECOND)) {
		if (!deadline)
			deadline = now() + READERS_PATIENCE;
		else if (now() > deadline)
			return true;
	}
	return false;
}

bool gate_await_readers(uintptr_t subject)
{
	int saved_errno = errno;
	awaited = subject;
	bool have_left = !any_other_caller(outstays_patience);
	errno = saved_errno;
	return have_left;
}
