/* The fork handlers. They shut the gate, let the calls in progress end, and freeze the runtime's
 * threads (see fork_threads.h). Those stay frozen, in parent and child, until the next call: so a
 * second fork costs nothing, and a child that never calls the library has only its one thread. */
#ifndef LIBST_FORK_H
#define LIBST_FORK_H

#include <stdatomic.h>
#include <stdbool.h>

#include "gate.h"
#include "host_threads.h"

#pragma GCC visibility push(hidden)

extern atomic_bool *runtime_is_running;

void watch_forks(void);

/* While this is false, a thread goes into Go only by way of admit_after_fork or readmit_after_fork. */
static inline bool may_run_go(void) { return atomic_load_explicit(runtime_is_running, memory_order_acquire); }

/* Waits for a fork to end and thaws the runtime. With GATE_OPEN, the caller's call has been counted. */
enum gate_verdict admit_after_fork(struct caller *caller);

static inline enum gate_verdict admit_caller(struct caller *caller)
{
	count_calls(caller, +1);
	if (may_run_go())
		return GATE_OPEN;
	count_calls(caller, -1);
	return admit_after_fork(caller);
}

/* As admit_after_fork, for a callback's return, which cannot be refused. */
void readmit_after_fork(struct caller *caller);

/* Reports whether this is a child in which nothing has called the library yet. */
bool runtime_is_dormant(void);

#pragma GCC visibility pop

#endif
