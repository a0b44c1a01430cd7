/* The linker's --wrap, in guest.go, sends runtime/cgo's functions here. None of these calls malloc. */
#include "runtime_hooks.h"

#include <errno.h>
#include <pthread.h>

#include "fibers.h"
#include "host_faults.h"
#include "host_startup.h"
#include "host_threads.h"
#include "host_wait.h"

struct goroutine {
	uintptr_t stack_low, stack_high;
};

struct thread_start {
	struct goroutine *goroutine;
	void *unused;
	void (*function)(void);
};

typedef void goroutine_setter(void *);
extern void crosscall1(void (*function)(void), goroutine_setter *set_goroutine, void *goroutine);
extern __typeof__(pthread_key_create) __real_pthread_key_create;

static goroutine_setter *set_goroutine;

/* Go's constructor asks for its first thread. */
void __wrap_x_cgo_sys_thread_create(void (*function)(void)) { load_runtime(function); }

void __wrap_x_cgo_init(struct goroutine *first, goroutine_setter *setter)
{
	set_goroutine = setter;
	first->stack_low = first->stack_high - FIBER_STACK_SIZE + 1024;
	running_fiber->goroutine = first;
}

static void enter_go(void) { crosscall1(running_fiber->function, set_goroutine, running_fiber->goroutine); }

void __wrap_x_cgo_thread_start(const struct thread_start *start)
{
	start->goroutine->stack_high = FIBER_STACK_SIZE; /* from which Go works out the bounds */
	add_fiber(enter_go, start->function, start->goroutine);
}

/* Go asks for a host thread's stack bounds at its first call, and at every call from another stack
 * than that one. glibc's answer takes malloc and, on the main thread, reading /proc/self/maps: too
 * much for a crash handler, and slow for a host's fibers. Bounds that take in every stack end the
 * asking. They only serve to turn an overflow from a fault into a fatal error. */
void __wrap_x_cgo_getstackbound(uintptr_t bounds[2])
{
	bounds[0] = ANY_STACK_START;
	bounds[1] = ANY_STACK_START + ANY_STACK_SIZE;
}

/* Go would take five signals and change the flags of every other handler. Its form of an action
 * begins with the handler. */
int32_t __wrap_x_cgo_sigaction(intptr_t number, fault_handler *const *action, fault_handler **former)
{
	if (former)
		*former = NULL;
	if (action && number == SIGSEGV && !gos_fault_handler)
		gos_fault_handler = *action;
	return 0;
}

/* Go's one key tells it when a host thread ends. */
int __wrap_pthread_key_create(pthread_key_t *key, void (*destructor)(void *))
{
	return __real_pthread_key_create(key, gated_thread_exit(destructor));
}

/* The runtime's thread that takes processors back from callers who have left. */
static struct fiber *_Atomic monitor;

/* The scheduler calls this at every turn, so a goroutine that yields in a loop cannot keep the fiber that
 * it waits for from running. The monitor calls it with a lock held. */
static void take_turns(void)
{
	enum { TURNS_AT_A_TIME = 64 };
	if (running_fiber && running_fiber != monitor && ++running_fiber->turns % TURNS_AT_A_TIME == 0)
		park_fiber(NULL, false);
}

/* With this set, the timeout also tells the runtime's three kinds of sleep apart. */
void (*const __wrap__cgo_yield)(void) = take_turns;

static bool is_until_woken(const struct timespec *timeout) { return timeout->tv_nsec == 10 * MILLISECOND; }

void runtime_futex(const struct futex_call *call)
{
	atomic_int *word = (atomic_int *)call->word;
	const struct timespec *timeout = (const struct timespec *)call->timeout;
	if (timeout && running_fiber) {
		park_fiber(word, !is_until_woken(timeout));
		return;
	}
	int saved_errno = errno;
	if (timeout) {
		run_fibers_until(word, !is_until_woken(timeout));
	} else {
		/* The holder of a lock is never parked, so waiting for one needs no help. */
		syscall(SYS_futex, word, call->operation, call->value, NULL);
		if (call->operation == FUTEX_WAKE_PRIVATE)
			announce_note(word);
	}
	errno = saved_errno;
}

void runtime_usleep(const uint32_t *microseconds)
{
	enum { MONITORS_FIRST_SLEEP = 20 };
	static atomic_int never_set;
	if (*microseconds == MONITORS_FIRST_SLEEP)
		monitor = running_fiber;
	if (running_fiber) {
		/* Any other would only let a processor's owner have first pick of its work. */
		if (running_fiber == monitor)
			park_fiber(&never_set, true);
		return;
	}
	int saved_errno = errno;
	nap(*microseconds * MICROSECOND);
	errno = saved_errno;
}
