//go:build amd64 || arm64

/* Calling Go from a signal handler, which may have very little stack and must not be re-entered. */
#include "gate.h"
#include "host_signals.h"
#include "host_threads.h"
#include "stacks.h"

/* From the bottom: a stack for signals, and the stack for the runtime's own code. */
enum { SPARE_SIZE = SIGNAL_STACK_SIZE + (256 << 10), KEPT_SPARES = 8 };

static _Atomic(char *) kept_spares[KEPT_SPARES];

static char *take_spare(void)
{
	for (int i = 0; i < KEPT_SPARES; i++) {
		char *kept = atomic_exchange(&kept_spares[i], NULL);
		if (kept)
			return kept;
	}
	return map_stack(SPARE_SIZE);
}

static void return_spare(char *spare)
{
	for (int i = 0; i < KEPT_SPARES && spare; i++)
		spare = atomic_exchange(&kept_spares[i], spare);
	if (spare)
		unmap_stack(spare, SPARE_SIZE);
}

struct call {
	int (*function)(void *);
	void *argument;
	int *result;
	char *spare;
	bool from_signal_stack;
	enum gate_verdict verdict;
};

static void run_on_spare(void *argument)
{
	struct call *call = argument;
	/* Once we are off the host's signal stack the kernel takes it for free, and would deliver the next
	 * signal on top of the running handler. Blocking signals is not enough: faults stay deliverable. */
	stack_t hosts, ours = {.ss_sp = call->spare, .ss_size = SIGNAL_STACK_SIZE};
	bool replaced = call->from_signal_stack && sigaltstack(&ours, &hosts) == 0;
	if ((call->verdict = gate_enter()) == GATE_OPEN) {
		*call->result = call->function(call->argument);
		gate_leave_without_collecting();
	}
	if (replaced)
		sigaltstack(&hosts, NULL);
}

static void switch_stacks(struct call *call)
{
	/* Faults stay deliverable, even in a handler for one: Go recovers from those in a truncated file. */
	sigset_t blocked, before;
	sigfillset(&blocked);
	sigdelset(&blocked, SIGSEGV);
	sigdelset(&blocked, SIGBUS);
	sigdelset(&blocked, SIGFPE);
	pthread_sigmask(SIG_SETMASK, &blocked, &before);
	call->from_signal_stack = is_on_signal_stack();
	call_on_stack(call, run_on_spare, call->spare + SPARE_SIZE);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
}

enum gate_verdict gate_call_from_handler(int (*function)(void *), void *argument, int *result)
{
	struct call call = {function, argument, result, take_spare(), .verdict = GATE_NO_MEMORY};
	if (call.spare) {
		switch_stacks(&call);
		return_spare(call.spare);
	}
	return call.verdict;
}
