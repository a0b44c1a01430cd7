/* Signal masks and stacks. */
#ifndef LIBST_HOST_SIGNALS_H
#define LIBST_HOST_SIGNALS_H

#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The kernel's own form, in which the C library's two reserved signals can be blocked too. They must
 * not stay so: setuid waits for every thread to take one. */
typedef uint64_t signal_mask;

#define SIGNAL_BIT(number) ((signal_mask)1 << ((number) - 1))
#define ALL_SIGNALS        (~(signal_mask)0)
#define FAULT_SIGNALS      (SIGNAL_BIT(SIGSEGV) | SIGNAL_BIT(SIGBUS))

/* As sigprocmask; returns the former mask. */
static inline signal_mask change_signal_mask(int how, signal_mask mask)
{
	signal_mask former = 0;
	syscall(SYS_rt_sigprocmask, how, &mask, &former, sizeof mask);
	return former;
}

static inline signal_mask blocked_signals(void) { return change_signal_mask(SIG_BLOCK, 0); }

static inline bool is_on_signal_stack(void)
{
	stack_t stack;
	return sigaltstack(NULL, &stack) == 0 && (stack.ss_flags & SS_ONSTACK);
}

#endif
