#include "collect.h"

#include <errno.h>

#include "_cgo_export.h"
#include "host_signals.h"
#include "host_threads.h"
#include "host_wait.h"

/* Nothing tells for certain, but a handler runs with its signal blocked. */
static bool may_be_in_handler(void) { return blocked_signals() != 0 || is_on_signal_stack(); }

static _Atomic int64_t last_look;

void look_at_heap_soon(bool is_urgent)
{
	this_host.calls_ended = 0;
	if (is_urgent)
		last_look = -1;
}

void collect_if_due(void)
{
	int64_t tick = read_clock(CLOCK_MONOTONIC_COARSE);
	if (atomic_load_explicit(&last_look, memory_order_relaxed) == tick)
		return;
	/* The first look only starts the clock, so that a program that makes one call pays nothing. */
	if (atomic_exchange(&last_look, tick) == 0)
		return;
	int saved_errno = errno;
	go_collect_garbage(may_be_in_handler());
	errno = saved_errno;
}
