/* Waiting that is safe in a signal handler and is no cancellation point. These calls may set errno. */
#ifndef LIBST_HOST_WAIT_H
#define LIBST_HOST_WAIT_H

#include <limits.h>
#include <linux/futex.h>
#include <stdatomic.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define MICROSECOND INT64_C(1000)
#define MILLISECOND INT64_C(1000000)
#define SECOND      INT64_C(1000000000)

static inline int64_t read_clock(clockid_t clock)
{
	struct timespec time;
	clock_gettime(clock, &time);
	return time.tv_sec * SECOND + time.tv_nsec;
}

static inline int64_t now(void) { return read_clock(CLOCK_MONOTONIC); }

static inline struct timespec as_timespec(int64_t time) { return (struct timespec){time / SECOND, time % SECOND}; }

/* Sleeps until woken or for so long, if word still has that value. It may return early. */
static inline void nap_while(atomic_int *word, int value, int64_t duration)
{
	struct timespec timeout = as_timespec(duration);
	syscall(SYS_futex, word, FUTEX_WAIT_PRIVATE, value, &timeout);
}

static inline void nap(int64_t duration)
{
	atomic_int never_set = 0;
	nap_while(&never_set, 0, duration);
}

static inline void wake_sleepers(atomic_int *word) { syscall(SYS_futex, word, FUTEX_WAKE_PRIVATE, INT_MAX); }

#endif
