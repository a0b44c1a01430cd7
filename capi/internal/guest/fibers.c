#include "fibers.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "host_signals.h"
#include "host_wait.h"
#include "runtime_memory.h"

/* One waiting caller, the timekeeper, wakes ever less often to run the fibers that have timeouts. The
 * runtime's monitor is among them. */
#define FIRST_PAUSE (20 * MICROSECOND)
#define LAST_PAUSE  (5 * MILLISECOND)

THREAD_LOCAL struct fiber *running_fiber;

static _Atomic(struct fiber *) fibers;

/* A waiting caller sleeps on the news of one of these, so that a call can wake either any caller or a
 * certain one. The kernel goes through all the sleepers on a word, so there are many words. */
enum { QUEUE_BITS = 6 };
static struct queue {
	atomic_int waiters, news;
} queues[1 << QUEUE_BITS];

static atomic_int waiters;
static atomic_bool has_timekeeper;

static uint64_t hash_of(const atomic_int *note) { return (uintptr_t)note * 0x9e3779b97f4a7c15; }
static struct queue *queue_for(const atomic_int *note) { return &queues[hash_of(note) >> (64 - QUEUE_BITS)]; }
static unsigned bit_for(const atomic_int *note) { return 1u << (hash_of(note) << QUEUE_BITS >> 59); }

static bool wake_waiters(struct queue *queue, int count, unsigned bits)
{
	if (!queue->waiters)
		return false;
	queue->news++;
	syscall(SYS_futex, &queue->news, FUTEX_WAKE_BITSET_PRIVATE, count, NULL, NULL, bits);
	return true;
}

static void wake_any_waiter(void)
{
	for (int i = 0; waiters && i < 1 << QUEUE_BITS; i++)
		if (wake_waiters(&queues[i], 1, FUTEX_BITSET_MATCH_ANY))
			return;
}

void announce_note(atomic_int *note)
{
	for (struct fiber *fiber = fibers; fiber; fiber = fiber->next)
		if (fiber->note == note) {
			/* A thread that is running fibers will come to this one by itself. */
			if (!running_fiber)
				wake_any_waiter();
			return;
		}
	wake_waiters(queue_for(note), INT_MAX, bit_for(note));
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

struct wait {
	atomic_int *note;
	bool is_timed;
	bool keeps_time; /* for all the waiters */
	int64_t pause;
};

/* The others look up only in case a signal handler has stopped the timekeeper, and all of them together
 * so seldom that a crowd does not keep the processors busy. */
static int64_t next_pause(struct wait *wait)
{
	enum { WAITERS_PER_PAUSE = 4 };
	if (wait->is_timed)
		return FIRST_PAUSE;
	if (!wait->keeps_time && (has_timekeeper || atomic_exchange(&has_timekeeper, true)))
		return LAST_PAUSE * (1 + waiters / WAITERS_PER_PAUSE);
	wait->keeps_time = true;
	return wait->pause = wait->pause ? MIN(2 * wait->pause, LAST_PAUSE) : FIRST_PAUSE;
}

static void sleep_for_news(struct wait *wait)
{
	struct queue *queue = queue_for(wait->note);
	queue->waiters++;
	waiters++;
	int seen = queue->news;
	if (!*wait->note && !any_is_ready()) {
		struct timespec deadline = as_timespec(now() + next_pause(wait));
		syscall(SYS_futex, &queue->news, FUTEX_WAIT_BITSET_PRIVATE, seen, &deadline, NULL, bit_for(wait->note));
	}
	waiters--;
	queue->waiters--;
}

void run_fibers_until(atomic_int *note, bool is_timed)
{
	struct wait wait = {.note = note, .is_timed = is_timed};
	do {
		run_each(is_ready);
		if (!*note)
			run_each(has_timeout);
		sleep_for_news(&wait);
	} while (!*note && !is_timed);
	if (wait.keeps_time)
		has_timekeeper = false;
	if (!has_timekeeper || any_is_ready())
		wake_any_waiter();
}
