#include "fork_threads.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <ucontext.h>

#include "gate.h"
#include "host_signals.h"
#include "host_startup.h"
#include "host_wait.h"
#include "runtime_hooks.h"

/* A runtime thread runs on a stack of ours, because in a child glibc gives the stacks that it made to
 * the next threads. The glibc thread that carries it leaves its own small stack at once. A child's
 * carriers get those again and so need no malloc, which matters if it is malloc that has crashed. */
enum { GUARD_SIZE = 64 << 10, STACK_SIZE = 1 << 20, CARRIER_STACK_SIZE = 128 << 10 };

enum thread_state { RUNNING, ASKED_TO_FREEZE, FROZEN, GONE };

/* What Go gives each of its threads but the first, in a block from malloc. */
struct start_block {
	void *goroutine, *unused, *function;
};

/* It lies above its thread's stack, and is never freed. */
struct runtime_thread {
	struct runtime_thread *next;
	void *(*function)(void *);
	struct start_block start;
	atomic_int state;
	atomic_int id; /* 0 while it has no carrier */
	atomic_bool has_started;
	void *goroutine;    /* the value of Go's one thread-local variable */
	ucontext_t context; /* where a carrier takes it up */
};

static _Atomic(struct runtime_thread *) threads;
static THREAD_LOCAL struct runtime_thread *this_thread;

/* Changes when a thread has started or frozen. */
static atomic_int progress;

/* How many words from this_thread Go's variable lies, or 0 until that is known. */
static atomic_int goroutine_distance;

static void **thread_local_word(int distance) { return (void **)((uintptr_t)&this_thread + distance * sizeof(void *)); }

static void note_progress(void)
{
	progress++;
	wake_sleepers(&progress);
}

/* Go's variable has no name that C can use, but the linker puts it close to ours. */
__attribute__((no_sanitize_address)) static void find_goroutine_variable(void *value)
{
	enum { FARTHEST = 64 };
	for (int distance = -FARTHEST; distance <= FARTHEST; distance++)
		if (*thread_local_word(distance) == value)
			goroutine_distance = distance;
}

void note_runtime_thread_started(void)
{
	if (!this_thread)
		return;
	if (!goroutine_distance && this_thread->start.goroutine)
		find_goroutine_variable(this_thread->start.goroutine);
	this_thread->has_started = true;
	note_progress();
}

static void run_from_start(void)
{
	share_private_signal();
	if (!trap_unblocking())
		this_thread->has_started = true;
	this_thread->function(&this_thread->start);
	this_thread->state = GONE;
	pthread_exit(NULL);
}

static void *carry(void *thread)
{
	gate_resume(); /* these threads call malloc, whose replacement must never enter Go from here */
	this_thread = thread;
	if (this_thread->has_started)
		*thread_local_word(goroutine_distance) = this_thread->goroutine;
	this_thread->id = syscall(SYS_gettid);
	setcontext(&this_thread->context);
	return NULL;
}

static int start_carrier(struct runtime_thread *thread)
{
	sigset_t all, former;
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &former);
	pthread_t carrier;
	pthread_attr_t attributes;
	pthread_attr_init(&attributes);
	pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
	/* The host's thread-local variables are taken out of the stack, and may not fit. */
	int error = EINVAL;
	for (size_t size = CARRIER_STACK_SIZE; error == EINVAL && size; size *= 4) {
		pthread_attr_setstacksize(&attributes, size);
		error = __real_pthread_create(&carrier, &attributes, carry, thread);
	}
	pthread_attr_destroy(&attributes);
	pthread_sigmask(SIG_SETMASK, &former, NULL);
	return error;
}

static struct runtime_thread *new_thread(void)
{
	char *memory = mmap(NULL, GUARD_SIZE + STACK_SIZE + sizeof(struct runtime_thread), PROT_READ | PROT_WRITE,
			    MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
	if (memory == MAP_FAILED)
		return NULL;
	mprotect(memory, GUARD_SIZE, PROT_NONE);
	return (struct runtime_thread *)(memory + GUARD_SIZE + STACK_SIZE);
}

__attribute__((noinline)) static void make_first_context(ucontext_t *context, char *stack_top)
{
	getcontext(context);
	sigfillset(&context->uc_sigmask);
	context->uc_stack = (stack_t){.ss_sp = stack_top - STACK_SIZE, .ss_size = STACK_SIZE};
	makecontext(context, run_from_start, 0);
}

int start_runtime_thread(void *(*function)(void *), void *argument)
{
	struct runtime_thread *thread = new_thread();
	if (!thread)
		return EAGAIN;
	thread->function = function;
	if (argument)
		thread->start = *(struct start_block *)argument;
	make_first_context(&thread->context, (char *)thread);
	thread->next = threads;
	while (!atomic_compare_exchange_weak(&threads, &thread->next, thread)) {
	}
	int error = start_carrier(thread);
	if (error)
		thread->state = GONE;
	else
		free(argument);
	return error;
}

bool is_own_start_block(const void *block) { return this_thread && block == &this_thread->start; }

void await_runtime_threads(int64_t deadline)
{
	for (struct runtime_thread *thread = threads; thread; thread = thread->next)
		for (int seen; seen = progress, !thread->has_started && thread->state != GONE && now() < deadline;)
			nap_while(&progress, seen, MILLISECOND);
}

static bool change_state(struct runtime_thread *thread, int from, int to)
{
	return atomic_compare_exchange_strong(&thread->state, &from, to);
}

__attribute__((no_sanitize_address)) void freeze_this_thread(const void *interrupted)
{
	struct runtime_thread *volatile thread = this_thread;
	/* In C it may hold a lock that fork needs, or an address in its carrier's thread-local storage. */
	if (!interrupted_go(interrupted)) {
		change_state(thread, ASKED_TO_FREEZE, RUNNING);
		return;
	}
	thread->goroutine = *thread_local_word(goroutine_distance);
	volatile bool is_saved = false;
	getcontext(&thread->context);
	if (is_saved)
		return;
	is_saved = true;
	if (!change_state(thread, ASKED_TO_FREEZE, FROZEN))
		return;
	note_progress();
	change_signal_mask(SIG_UNBLOCK, SIGNAL_BIT(PRIVATE_SIGNAL));
	while (thread->state == FROZEN)
		sleep_while(&thread->state, FROZEN);
}

static bool are_frozen(void)
{
	struct runtime_thread *first = threads;
	for (struct runtime_thread *thread = first; thread; thread = thread->next)
		if (thread->state != FROZEN && thread->state != GONE)
			return false;
	return first == threads;
}

bool freeze_runtime_threads(int64_t deadline)
{
	if (!goroutine_distance || !runtime_is_ready())
		return false;
	do {
		for (struct runtime_thread *thread = threads; thread; thread = thread->next)
			if (thread->id && thread->has_started && change_state(thread, RUNNING, ASKED_TO_FREEZE) &&
			    !send_freeze_request(thread->id))
				return false;
		int seen = progress;
		if (are_frozen())
			return true;
		/* A thread that declined gets this time to move on. */
		nap_while(&progress, seen, 20 * MICROSECOND);
	} while (now() < deadline);
	return are_frozen();
}

bool thaw_runtime_threads(void)
{
	for (struct runtime_thread *thread = threads; thread; thread = thread->next) {
		if (change_state(thread, ASKED_TO_FREEZE, RUNNING) || !change_state(thread, FROZEN, RUNNING))
			continue;
		if (thread->id) {
			wake_sleepers(&thread->state);
		} else if (start_carrier(thread) != 0) {
			thread->state = FROZEN;
			return false;
		}
	}
	return true;
}

bool inherit_runtime_threads(void)
{
	for (struct runtime_thread *thread = threads; thread; thread = thread->next)
		thread->id = 0;
	return are_frozen();
}
