/* glibc keeps the private signal from its users, debuggers pass it in silence, Go leaves it
 * unblocked, and glibc's handler ignores one that was sent, as ours are, with a value. */
#include "host_signals.h"

#include <string.h>
#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>

#include "fork_threads.h"
#include "runtime_hooks.h"

/* As on x86-64 and AArch64. */
struct kernel_action {
	void (*handler)(int, siginfo_t *, void *);
	unsigned long flags;
	void (*restorer)(void);
	signal_mask mask;
};

static struct kernel_action glibcs_action;
static bool is_shared;
static THREAD_LOCAL volatile bool trap_is_set;

/* A request's value is the address of one of these. */
static char freeze_request, block_request;

signal_mask change_signal_mask(int how, signal_mask mask)
{
	signal_mask former = 0;
	syscall(SYS_rt_sigprocmask, how, &mask, &former, sizeof mask);
	return former;
}

bool is_on_signal_stack(void)
{
	stack_t stack;
	return sigaltstack(NULL, &stack) == 0 && (stack.ss_flags & SS_ONSTACK);
}

static void spring_trap(ucontext_t *context)
{
	if (!trap_is_set)
		return;
	trap_is_set = false;
	signal_mask blocked = ALL_SIGNALS & ~FAULT_SIGNALS & ~SIGNAL_BIT(PRIVATE_SIGNAL);
	memcpy(&context->uc_sigmask, &blocked, sizeof blocked);
	note_runtime_thread_started();
}

/* In a forked child this returns on another thread than it was called on. */
__attribute__((no_sanitize_address)) static void on_private_signal(int number, siginfo_t *info, void *context)
{
	const char *request = info->si_code == SI_QUEUE ? info->si_value.sival_ptr : NULL;
	if (request == &freeze_request)
		freeze_this_thread(context);
	else if (request == &block_request)
		spring_trap(context);
	else
		glibcs_action.handler(number, info, context);
}

void share_private_signal(void)
{
#if defined __x86_64__ || defined __aarch64__
	const bool is_known_machine = true;
#else
	const bool is_known_machine = false;
#endif
	if (!is_known_machine || is_shared ||
	    syscall(SYS_rt_sigaction, PRIVATE_SIGNAL, NULL, &glibcs_action, sizeof(signal_mask)) != 0 ||
	    !(glibcs_action.flags & SA_SIGINFO))
		return;
	struct kernel_action ours = {on_private_signal, glibcs_action.flags | SA_ONSTACK, glibcs_action.restorer, ALL_SIGNALS};
	is_shared = syscall(SYS_rt_sigaction, PRIVATE_SIGNAL, &ours, NULL, sizeof(signal_mask)) == 0;
}

static bool send_request(pid_t thread, char *request)
{
	siginfo_t info = {.si_signo = PRIVATE_SIGNAL, .si_code = SI_QUEUE};
	info.si_value.sival_ptr = request;
	return is_shared && syscall(SYS_rt_tgsigqueueinfo, getpid(), thread, PRIVATE_SIGNAL, &info) == 0;
}

bool send_freeze_request(pid_t thread) { return send_request(thread, &freeze_request); }

/* The kernel delivers a thread's own signals before those of its process. */
bool trap_unblocking(void)
{
	change_signal_mask(SIG_SETMASK, ALL_SIGNALS);
	return trap_is_set = send_request(syscall(SYS_gettid), &block_request);
}

void remove_unblocking_trap(void) { trap_is_set = false; }
