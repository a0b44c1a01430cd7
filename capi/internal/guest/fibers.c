#include "fibers.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "host_signals.h"
#include "host_wait.h"
#include "runtime_memory.h"

/* A waiting caller runs the fibers that have timeouts, the runtime's monitor among them, ever less often. */
#define FIRST_PAUSE (20 * MICROSECOND)
#define LAST_PAUSE  (5 * MILLISECOND)

THREAD_LOCAL struct fiber *running_fiber;

static _Atomic(struct fiber *) fibers;

/* Waiting callers all sleep on news, so that one call can wake either any or a certain one. */
static atomic_int waiters, news;

static unsigned bit_for(const atomic_int *note) { return 1u << ((uintptr_t)note * 0x9e3779b97f4a7c15 >> 59); }

static void wake_waiters(int count, unsigned bits)
{
	if (!waiters)
		return;
	news++;
	syscall(SYS_futex, &news, FUTEX_WAKE_BITSET_PRIVATE, count, NULL, NULL, bits);
}

static void wake_any_waiter(void) { wake_waiters(1, FUTEX_BITSET_MATCH_ANY); }

void announce_note(atomic_int *note)
{
	for (struct fiber *fiber = fibers; fiber; fiber = fiber->next)
		if (fiber->note == note) {
			/* A thread that is running fibers will come to this one by itself. */
			if (!running_fiber)
				wake_any_waiter();
			return;
		}
	wake_waiters(INT_MAX, bit_for(note));
}

__attribute__((noinline)) static void make_first_context(struct fiber *fiber, void (*entry)(void))
{
	const signal_mask all = ALL_SIGNALS;
	getcontext(&fiber->context);
	memcpy(&fiber->context.uc_sigmask, &all, sizeof all);
	fiber->context.uc_stack = (stack_t){.ss_sp = (char *)fiber - FIBER_STACK_SIZE, .ss_size = FIBER_STACK_SIZE};
	makecontext(&fiber->context, entry, 0);
}

void add_fiber(void (*entry)(void), void (*function)(void), void *goroutine)
{
	enum { ROOM_FOR_FIRST_FRAMES = 1536 }; /* in the page that the record takes anyway */
	char *memory = take_runtime_memory(FIBER_STACK_SIZE + ROOM_FOR_FIRST_FRAMES + sizeof(struct fiber));
	if (!memory)
		abort(); /* as the runtime does when its heap cannot grow */
	struct fiber *fiber = (struct fiber *)(memory + FIBER_STACK_SIZE + ROOM_FOR_FIRST_FRAMES);
	fiber->function = function;
	fiber->goroutine = goroutine;
	make_first_context(fiber, entry);
	fiber->next = fibers;
	while (!atomic_compare_exchange_weak(&fibers, &fiber->next, fiber)) {
	}
	wake_any_waiter();
}

/* As swapcontext, of which AddressSanitizer would warn the host. */
__attribute__((noinline, no_sanitize_address)) static void switch_context(ucontext_t *from, const ucontext_t *to)
{
	volatile bool is_back = false;
	getcontext(from);
	if (is_back)
		return;
	is_back = true;
	setcontext(to);
}

void park_fiber(atomic_int *note, bool has_timeout)
{
	struct fiber *fiber = running_fiber;
	fiber->has_timeout = has_timeout;
	fiber->note = note;
	switch_context(&fiber->context, &fiber->runner);
}

/* Go's thread-local variable has no name that C can use, but the linker puts it close to ours. This is
 * how many words away, or 0 until the first fiber has run. */
static int goroutine_distance;

static void **thread_local_word(int distance)
{
	void **ours = (void **)&running_fiber;
	__asm__("" : "+r"(ours)); /* or the compiler would take every word for running_fiber */
	return ours + distance;
}

__attribute__((no_sanitize_address)) static void run(struct fiber *fiber)
{
	enum { FARTHEST = 64 };
	void *callers_goroutine = *thread_local_word(goroutine_distance);
	*thread_local_word(goroutine_distance) = fiber->goroutine;
	running_fiber = fiber;
	switch_context(&fiber->runner, &fiber->context);
	running_fiber = NULL;
	for (int distance = -FARTHEST; !goroutine_distance && distance <= FARTHEST; distance++)
		if (*thread_local_word(distance) == fiber->goroutine)
			goroutine_distance = distance;
	*thread_local_word(goroutine_distance) = callers_goroutine;
}

static bool is_ready(struct fiber *fiber)
{
	atomic_int *note = fiber->note;
	return !note || *note;
}

static bool has_timeout(struct fiber *fiber) { return fiber->has_timeout; }

/* No handler may run on a fiber's small stacks, or hold one up that other callers need. */
static void run_each(bool (*is_wanted)(struct fiber *))
{
	for (struct fiber *fiber = fibers; fiber; fiber = fiber->next) {
		if (fiber->is_taken || !is_wanted(fiber))
			continue;
		signal_mask hosts = change_signal_mask(SIG_SETMASK, ALL_SIGNALS);
		if (!atomic_exchange(&fiber->is_taken, true)) {
			run(fiber);
			fiber->is_taken = false;
		}
		change_signal_mask(SIG_SETMASK, hosts);
	}
}

static bool any_is_ready(void)
{
	for (struct fiber *fiber = fibers; fiber; fiber = fiber->next)
		if (!fiber->is_taken && is_ready(fiber))
			return true;
	return false;
}

/* Reports whether it had to. */
static bool sleep_for_news(atomic_int *note, int64_t pause)
{
	waiters++;
	int seen = news;
	bool is_idle = !*note && !any_is_ready();
	if (is_idle) {
		struct timespec deadline = as_timespec(now() + pause);
		syscall(SYS_futex, &news, FUTEX_WAIT_BITSET_PRIVATE, seen, &deadline, NULL, bit_for(note));
	}
	waiters--;
	return is_idle;
}

void run_fibers_until(atomic_int *note, bool is_timed)
{
	/* The more callers are waiting already, the less need there is for this one to keep time. */
	int64_t pause = FIRST_PAUSE << (is_timed ? 0 : MIN(waiters, 8));
	do {
		run_each(is_ready);
		if (!*note)
			run_each(has_timeout);
		if (sleep_for_news(note, pause) && pause < LAST_PAUSE)
			pause *= 2;
	} while (!*note && !is_timed);
	if (any_is_ready())
		wake_any_waiter();
}
