#include "fork.h"

#include <errno.h>
#include <pthread.h>

#include "host_startup.h"
#include "host_wait.h"
#include "stacks.h"

/* How long a fork waits for other threads' calls to end. After that its child must do without. */
#define CALLS_PATIENCE (400 * MICROSECOND)
/* A hold lasts so long only if it waits for a lock that the forking thread has. */
#define HOLDS_PATIENCE (5 * SECOND)
/* How long a call or a hold waits for a fork. Its thread may have a lock that the fork is waiting for. */
#define FORK_PATIENCE (100 * MILLISECOND)

static struct process_state first_state;
struct process_state *_Atomic process_state = &first_state;

static atomic_int holds;

/* Until then there is nothing for a fork to spoil, not even one by _Fork or clone, which run no handlers. */
static atomic_bool is_runtime_wanted;

static THREAD_LOCAL struct {
	int unprepared_forks; /* that the handlers leave alone, as from a signal that interrupted the library */
	int holds;
	bool was_inside; /* before its first hold */
	bool was_spoilt; /* before its fork, which wipes the state */
} this_thread;

static bool await_forks(int64_t deadline)
{
	for (int pending; (pending = process_state->forks);) {
		int64_t left = deadline - now();
		if (left <= 0)
			return false;
		process_state->waiters++;
		nap_while(&process_state->forks, pending, left);
		process_state->waiters--;
	}
	return true;
}

bool gate_hold_forks(void)
{
	bool was_inside = this_host.is_inside, is_held = true;
	this_host.is_inside = true;
	atomic_signal_fence(memory_order_seq_cst);
	if (this_thread.holds++)
		return true;
	this_thread.was_inside = was_inside;
	int saved_errno = errno;
	holds++;
	for (int64_t deadline = 0; process_state->forks && is_held; holds++) {
		holds--;
		deadline = deadline ?: now() + FORK_PATIENCE;
		is_held = await_forks(deadline);
	}
	errno = saved_errno;
	return is_held;
}

void gate_release_forks(void)
{
	bool was_inside = this_thread.was_inside;
	atomic_signal_fence(memory_order_seq_cst);
	if (--this_thread.holds)
		return;
	holds--;
	this_host.is_inside = was_inside;
}

static bool are_forks_held(void) { return holds; }

static void nap_through(bool (*condition)(void), int64_t patience)
{
	if (!condition())
		return;
	int saved_errno = errno;
	for (int64_t deadline = now() + patience; condition() && now() < deadline;)
		nap(10 * MICROSECOND);
	errno = saved_errno;
}

static bool is_spoilt(void) { return is_runtime_wanted && !process_state->is_whole; }

static void before_fork(void)
{
	if (this_host.is_inside) {
		this_thread.unprepared_forks++;
		return;
	}
	this_host.is_inside = true;
	process_state->forks++;
	process_state->is_open = false;
	nap_through(are_forks_held, HOLDS_PATIENCE);
	nap_through(others_are_in_go, CALLS_PATIENCE);
	this_thread.was_spoilt = is_spoilt();
}

static void after_fork_in_parent(void)
{
	if (this_thread.unprepared_forks) {
		this_thread.unprepared_forks--;
		return;
	}
	process_state->forks--;
	if (process_state->waiters)
		wake_sleepers(&process_state->forks);
	this_host.is_inside = false;
}

/* The child judges by its own copy of memory, not by what the parent saw before the fork. That is why
 * the gate needs no fence: a thread that slipped through had first counted its call. */
static void after_fork_in_child(void)
{
	*process_state = (struct process_state){.is_whole = !this_thread.unprepared_forks && !this_thread.was_spoilt && !others_are_in_go()};
	holds = this_thread.holds != 0;
	forget_other_callers();
	if (this_thread.unprepared_forks)
		this_thread.unprepared_forks--;
	else
		this_host.is_inside = false;
}

void watch_forks(void)
{
	struct process_state *wiped = map_memory(sizeof *wiped);
	if (wiped) {
		madvise(wiped, sizeof *wiped, MADV_WIPEONFORK);
		process_state = wiped;
	}
	pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
}

void want_runtime(void)
{
	if (is_runtime_wanted)
		return;
	process_state->is_whole = true;
	is_runtime_wanted = true;
}

enum gate_verdict admit_at_shut_gate(struct caller *caller)
{
	want_runtime();
	if (is_spoilt())
		return GATE_FORKED;
	int saved_errno = errno;
	/* A fork is waiting for a call that has begun to end. */
	if (!is_in_go(caller) && !this_host.is_helper)
		await_forks(now() + FORK_PATIENCE);
	count_calls(caller, +1);
	bool is_prepared = prepare_runtime();
	errno = saved_errno;
	if (!is_prepared) {
		count_calls(caller, -1);
		return GATE_NO_MEMORY;
	}
	process_state->is_open = true;
	if (process_state->forks)
		process_state->is_open = false;
	return GATE_OPEN;
}
