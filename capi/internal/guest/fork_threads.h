/* The Go runtime's threads, kept so that they can be carried across a fork.
 *
 * A child has the memory of all its parent's threads, and lacks only their registers. So before a
 * fork each runtime thread is frozen: it waits in a signal handler, whose frame holds them. To thaw
 * it in the child, a new thread jumps into that handler and returns from it. The runtime goes on from
 * where it was, whichever of its locks it held, with its scheduler and its collector. */
#ifndef LIBST_FORK_THREADS_H
#define LIBST_FORK_THREADS_H

#include <stdbool.h>
#include <stdint.h>

#pragma GCC visibility push(hidden)

/* Returns 0 or an errno value, as pthread_create. */
int start_runtime_thread(void *(*function)(void *), void *argument);

/* A new thread is given a copy of its argument, which it must not really free. */
bool is_own_start_block(const void *block);

/* Waits until no runtime thread is still in C on its way into Go, where it cannot be frozen. */
void await_runtime_threads(int64_t deadline);

/* Calls of these two must not overlap. Each reports whether it dealt with all the threads. */
bool freeze_runtime_threads(int64_t deadline);
bool thaw_runtime_threads(void);

/* In a new child: notes that the threads are gone, and reports whether all were frozen. */
bool inherit_runtime_threads(void);

/* For the handler of the private signal. */
void note_runtime_thread_started(void);
void freeze_this_thread(const void *interrupted);

#pragma GCC visibility pop

#endif
