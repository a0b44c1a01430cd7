/* The host's threads that have called the library. */
#ifndef LIBST_HOST_THREADS_H
#define LIBST_HOST_THREADS_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#include "gate.h"

/* Initial-exec, because the default model may call malloc on a thread's first access. */
#define THREAD_LOCAL __thread __attribute__((tls_model("initial-exec")))

/* What other threads may know of one. It has a cache line to itself, and outlives a thread that ends
 * without notice, as thread-local storage would not. */
struct caller {
	_Alignas(128) atomic_int calls; /* in progress; more than one by way of callbacks */
	_Atomic uintptr_t reading;      /* see readers.h */
	atomic_bool is_taken;
	char *signal_stack; /* for a thread that has none; it stays with the record */
};

struct host_thread {
	struct caller *caller; /* NULL until its first call */
	volatile bool is_inside;
	bool had_faults_blocked; /* at its first call, which may thus have come from a crash handler */
	bool is_helper;		 /* so its work is part of another thread's call */
	unsigned char calls_ended;
};

#pragma GCC visibility push(hidden)

extern THREAD_LOCAL struct host_thread this_host;

static inline bool is_in_go(struct caller *caller)
{
	return caller && atomic_load_explicit(&caller->calls, memory_order_relaxed) != 0;
}

/* Only a caller's own thread changes the count. */
static inline void count_calls(struct caller *caller, int change)
{
	int calls = atomic_load_explicit(&caller->calls, memory_order_relaxed);
	atomic_store_explicit(&caller->calls, calls + change, memory_order_release);
	atomic_signal_fence(memory_order_seq_cst);
}

/* Collecting garbage, as gate_leave does now and then, waits for other threads, which a crash may have stopped. */
void gate_leave_without_collecting(void);

/* Does the work of gate_enter for a thread's first call. */
enum gate_verdict admit_new_thread(void);

/* Returns a key destructor that runs Go's inside the gate. */
typedef void key_destructor(void *);
key_destructor *gated_thread_exit(key_destructor *gos);

/* Visits the other threads' records until visit returns true. */
bool any_other_caller(bool (*visit)(struct caller *));

bool others_are_in_go(void);
void forget_other_callers(void);

#pragma GCC visibility pop

#endif
