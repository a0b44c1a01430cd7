//go:build amd64 || arm64

/* Calling Go from a signal handler, which may have very little stack and must not be re-entered. */
#include <sys/mman.h>

#include "gate.h"
#include "host_threads.h"

/* In spare_stack_amd64.S and spare_stack_arm64.S. */
void call_on_stack(void *argument, void (*function)(void *), void *top);

/* From the bottom: a guard, the stack for the runtime's own code, and a stack for signals. */
enum { GUARD_SIZE = 64 << 10, STACK_SIZE = 256 << 10, SIGNAL_STACK_SIZE = 64 << 10 };
enum { SPARE_SIZE = GUARD_SIZE + STACK_SIZE + SIGNAL_STACK_SIZE, KEPT_SPARES = 8 };

static _Atomic(char *) kept_spares[KEPT_SPARES];

static char *take_spare(void)
{
	for (int i = 0; i < KEPT_SPARES; i++) {
		char *kept = atomic_exchange(&kept_spares[i], NULL);
		if (kept)
			return kept;
	}
	char *spare = mmap(NULL, SPARE_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
	if (spare == MAP_FAILED)
		return NULL;
	mprotect(spare, GUARD_SIZE, PROT_NONE);
	return spare;
}

static void return_spare(char *spare)
{
	for (int i = 0; i < KEPT_SPARES && spare; i++)
		spare = atomic_exchange(&kept_spares[i], spare);
	if (spare)
		munmap(spare, SPARE_SIZE);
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
	 * signal on top of the running handler. Blocking signals is not enough: Go unblocks some. */
	stack_t hosts, ours = {.ss_sp = call->spare + GUARD_SIZE + STACK_SIZE, .ss_size = SIGNAL_STACK_SIZE};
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
	stack_t current;
	call->from_signal_stack = sigaltstack(NULL, &current) == 0 && (current.ss_flags & SS_ONSTACK);
	call_on_stack(call, run_on_spare, call->spare + GUARD_SIZE + STACK_SIZE);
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
