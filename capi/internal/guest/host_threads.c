#include "host_threads.h"

#include <errno.h>

#include "_cgo_export.h"
#include "fork.h"
#include "host_signals.h"
#include "host_startup.h"
#include "stacks.h"

THREAD_LOCAL struct host_thread this_host;

enum { CALLERS_PER_BLOCK = 31 };

static struct caller_block {
	struct caller callers[CALLERS_PER_BLOCK];
	_Atomic(struct caller_block *) next;
} first_block;

static struct caller_block *next_block(struct caller_block *block)
{
	if (block->next)
		return block->next;
	struct caller_block *added = map_memory(sizeof *added);
	if (added && !atomic_compare_exchange_strong(&block->next, &(struct caller_block *){NULL}, added))
		munmap(added, sizeof *added);
	return block->next;
}

static struct caller *take_caller(void)
{
	for (struct caller_block *block = &first_block; block; block = next_block(block))
		for (struct caller *caller = block->callers; caller < block->callers + CALLERS_PER_BLOCK; caller++)
			if (!caller->is_taken && !atomic_exchange(&caller->is_taken, true))
				return caller;
	return NULL;
}

bool any_other_caller(bool (*visit)(struct caller *))
{
	for (struct caller_block *block = &first_block; block; block = block->next)
		for (struct caller *caller = block->callers; caller < block->callers + CALLERS_PER_BLOCK; caller++)
			if (caller != this_host.caller && caller->is_taken && visit(caller))
				return true;
	return false;
}

static bool give_back(struct caller *caller)
{
	caller->calls = 0;
	caller->reading = 0;
	caller->is_taken = false;
	return false;
}

bool others_are_in_go(void) { return any_other_caller(is_in_go); }

void forget_other_callers(void) { any_other_caller(give_back); }

/* Go's faults, and the host's handlers that ask for a signal stack, then keep off the goroutine's. */
static void lend_signal_stack(struct caller *caller)
{
	stack_t present;
	if (!caller->signal_stack)
		caller->signal_stack = map_stack(SIGNAL_STACK_SIZE);
	if (caller->signal_stack && sigaltstack(NULL, &present) == 0 && (present.ss_flags & SS_DISABLE))
		sigaltstack(&(stack_t){.ss_sp = caller->signal_stack, .ss_size = SIGNAL_STACK_SIZE}, NULL);
}

static void take_back_signal_stack(struct caller *caller)
{
	stack_t present;
	if (sigaltstack(NULL, &present) == 0 && present.ss_sp == caller->signal_stack)
		sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL);
}

/* No handler of the host's may run until the goroutine's stack has room for one. Faults are left
 * unblocked, or a file that shrank would end the process. */
static void introduce_to_go(void)
{
	signal_mask hosts = change_signal_mask(SIG_SETMASK, ALL_SIGNALS);
	this_host.had_faults_blocked = hosts & FAULT_SIGNALS;
	lend_signal_stack(this_host.caller);
	go_adopt_thread();
	change_signal_mask(SIG_SETMASK, hosts & ~FAULT_SIGNALS);
}

enum gate_verdict admit_new_thread(void)
{
	if (!runtime_is_loaded())
		return GATE_BUSY;
	int saved_errno = errno;
	struct caller *caller = take_caller();
	enum gate_verdict verdict = caller ? admit_caller(caller) : GATE_NO_MEMORY;
	if (verdict == GATE_OPEN) {
		this_host.caller = caller;
		introduce_to_go();
	} else if (caller) {
		give_back(caller);
	}
	errno = saved_errno;
	return verdict;
}

static key_destructor *gos_destructor;

static void on_thread_exit(void *value)
{
	if (gate_enter() != GATE_OPEN)
		return;
	signal_mask hosts = change_signal_mask(SIG_SETMASK, ALL_SIGNALS);
	gos_destructor(value);
	take_back_signal_stack(this_host.caller);
	give_back(this_host.caller);
	this_host = (struct host_thread){0};
	change_signal_mask(SIG_SETMASK, hosts);
}

key_destructor *gated_thread_exit(key_destructor *gos)
{
	gos_destructor = gos;
	return on_thread_exit;
}
