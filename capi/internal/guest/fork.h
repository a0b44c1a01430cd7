/* The fork handlers. Between calls the runtime is only memory (see fibers.h), so they need only shut
 * the gate, let the calls in progress end, and tell the child whether they did. */
#ifndef LIBST_FORK_H
#define LIBST_FORK_H

#include <stdatomic.h>
#include <stdbool.h>

#include "gate.h"
#include "host_threads.h"

/* A child gets this as zeros. So the parent can write to it after a fork without having it copied. */
struct process_state {
	atomic_bool is_open;  /* a call may go straight into Go */
	atomic_bool is_whole; /* no fork has copied the runtime in the middle of a call */
	atomic_int forks;     /* in progress */
	atomic_int waiters;   /* for them to end */
};

#pragma GCC visibility push(hidden)

extern struct process_state *_Atomic process_state;

void watch_forks(void);

/* To be called before the runtime starts. */
void want_runtime(void);

static inline bool is_gate_open(void) { return atomic_load_explicit(&process_state->is_open, memory_order_acquire); }

/* Waits for a fork to end and prepares the runtime. With GATE_OPEN, the caller's call has been counted. */
enum gate_verdict admit_at_shut_gate(struct caller *caller);

static inline enum gate_verdict admit_caller(struct caller *caller)
{
	count_calls(caller, +1);
	if (is_gate_open())
		return GATE_OPEN;
	count_calls(caller, -1);
	return admit_at_shut_gate(caller);
}

#pragma GCC visibility pop

#endif
