/* The Go runtime's threads, as fibers.
 *
 * A fiber runs only on the thread of a caller that is waiting inside the runtime, and only until it
 * has to wait itself. So between calls the runtime is nothing but memory, which a fork copies whole.
 * Both kinds of wait are for a note: a word that another thread or fiber changes from 0. */
#ifndef LIBST_FIBERS_H
#define LIBST_FIBERS_H

#include <stdatomic.h>
#include <stdbool.h>
#include <ucontext.h>

#include "host_threads.h"

/* Go checks its own use of these stacks, and no signal is delivered on them. */
enum { FIBER_STACK_SIZE = 96 << 10 };

/* It lies above its stack, and is never freed. */
struct fiber {
	struct fiber *next;
	void (*function)(void);
	void *goroutine; /* the value of Go's thread-local variable whenever the fiber is in C */
	unsigned turns;  /* of Go's scheduler */
	atomic_bool is_taken, has_timeout;
	_Atomic(atomic_int *) note; /* what it waits for; NULL if nothing */
	ucontext_t context, runner;
};

#pragma GCC visibility push(hidden)

extern THREAD_LOCAL struct fiber *running_fiber;

/* The fiber will begin with entry, which must not return. */
void add_fiber(void (*entry)(void), void (*function)(void), void *goroutine);

/* Makes the running fiber wait or, with no note, give way. It may go on on another thread. With a timeout
 * it goes on whenever a caller has run the others, and must look at the clock itself. */
void park_fiber(atomic_int *note, bool has_timeout);

/* Makes a caller wait. With a timeout, it returns after one short sleep. */
void run_fibers_until(atomic_int *note, bool has_timeout);

/* To be called after setting a note. */
void announce_note(atomic_int *note);

#pragma GCC visibility pop

#endif
