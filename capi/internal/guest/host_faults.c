/* Go would pass signals on by itself, but with no regard for the host's flags and mask. */
#include "host_faults.h"

#include <stdbool.h>
#include <ucontext.h>

#include "host_signals.h"
#include "host_startup.h"
#include "host_threads.h"
#include "stacks.h"

fault_handler *gos_fault_handler;
static struct sigaction hosts_segv, hosts_bus;

static struct sigaction *hosts_action(int number) { return number == SIGSEGV ? &hosts_segv : &hosts_bus; }

/* These are functions of their own to leave the host's handler all of its stack. */
__attribute__((noinline)) static void die_of(int number, bool is_fault)
{
	sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
	/* A fault happens again, and leaves its own address in the core file. */
	if (!is_fault)
		raise(number);
}

__attribute__((noinline)) static void set_handlers_mask(int number, const struct sigaction *action, const ucontext_t *context)
{
	sigset_t mask = action->sa_mask;
	for (int other = 1; other < NSIG; other++)
		if (sigismember(&context->uc_sigmask, other) == 1)
			sigaddset(&mask, other);
	if (!(action->sa_flags & SA_NODEFER))
		sigaddset(&mask, number);
	pthread_sigmask(SIG_SETMASK, &mask, NULL);
}

struct delivery {
	fault_handler *handler;
	int number;
	siginfo_t *info;
	void *context;
};

static void deliver(void *argument)
{
	struct delivery *delivery = argument;
	set_handlers_mask(delivery->number, hosts_action(delivery->number), delivery->context);
	delivery->handler(delivery->number, delivery->info, delivery->context);
}

/* A signal that was sent may arrive on a goroutine's stack, which is small and has no guard. */
__attribute__((noinline)) static bool deliver_off_gos_stack(fault_handler *handler, int number, siginfo_t *info, void *context)
{
#if defined __x86_64__ || defined __aarch64__
	if (this_host.caller && this_host.caller->signal_stack && !is_on_signal_stack()) {
		call_on_stack(&(struct delivery){handler, number, info, context}, deliver,
			      this_host.caller->signal_stack + SIGNAL_STACK_SIZE);
		return true;
	}
#endif
	return false;
}

static void on_fault_signal(int number, siginfo_t *info, void *context)
{
	bool is_fault = info->si_code > 0, is_in_go = interrupted_go(context);
	struct sigaction *action = hosts_action(number);
	fault_handler *handler = action->sa_sigaction;
	if (is_fault && is_in_go) {
		gos_fault_handler(number, info, context);
	} else if (action->sa_handler == SIG_DFL || (action->sa_handler == SIG_IGN && is_fault)) {
		die_of(number, is_fault);
	} else if (action->sa_handler != SIG_IGN) {
		if (action->sa_flags & SA_RESETHAND)
			action->sa_handler = SIG_DFL;
		if (is_in_go && deliver_off_gos_stack(handler, number, info, context))
			return;
		set_handlers_mask(number, action, context);
		handler(number, info, context);
	}
}

/* With the flags of the host's handler, the kernel chooses the stack that it would have without us. */
static void share(int number)
{
	const int kept_flags = SA_ONSTACK | SA_RESTART;
	struct sigaction *hosts = hosts_action(number), shared = {.sa_sigaction = on_fault_signal};
	sigaction(number, NULL, hosts);
	bool has_handler = hosts->sa_handler != SIG_DFL && hosts->sa_handler != SIG_IGN;
	shared.sa_flags = SA_SIGINFO | (has_handler ? hosts->sa_flags & kept_flags : kept_flags);
	sigfillset(&shared.sa_mask);
	sigaction(number, &shared, NULL);
}

void share_fault_signals(void)
{
	share(SIGSEGV);
	share(SIGBUS);
}
