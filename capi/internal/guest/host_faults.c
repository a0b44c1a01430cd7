/* Go would pass signals on by itself, but with no regard for the host's flags and mask. */
#include "host_faults.h"

#include <stdbool.h>
#include <ucontext.h>

#include "host_startup.h"
#include "runtime_hooks.h"

static void (*gos_handler)(int, siginfo_t *, void *);
static struct sigaction hosts_segv, hosts_bus;

static struct sigaction *hosts_action(int number) { return number == SIGSEGV ? &hosts_segv : &hosts_bus; }

/* These two are functions of their own to leave the host's handler all of its stack. */
__attribute__((noinline)) static void die_of(int number, bool is_fault)
{
	__real_sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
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

static void on_fault_signal(int number, siginfo_t *info, void *context)
{
	bool is_fault = info->si_code > 0;
	struct sigaction *action = hosts_action(number);
	void (*handler)(int, siginfo_t *, void *) = action->sa_sigaction;
	if (is_fault && interrupted_go(context)) {
		gos_handler(number, info, context);
	} else if (action->sa_handler == SIG_DFL || (action->sa_handler == SIG_IGN && is_fault)) {
		die_of(number, is_fault);
	} else if (action->sa_handler != SIG_IGN) {
		if (action->sa_flags & SA_RESETHAND)
			action->sa_handler = SIG_DFL;
		set_handlers_mask(number, action, context);
		handler(number, info, context);
	}
}

int share_fault_signal(int number, const struct sigaction *gos)
{
	gos_handler = gos->sa_sigaction;
	struct sigaction shared = *gos;
	shared.sa_sigaction = on_fault_signal;
	__real_sigaction(number, NULL, hosts_action(number));
	return __real_sigaction(number, &shared, NULL);
}
