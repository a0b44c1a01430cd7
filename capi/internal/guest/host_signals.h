/* Signal masks, and a signal for the library's own use that the host can neither see nor disturb. */
#ifndef LIBST_HOST_SIGNALS_H
#define LIBST_HOST_SIGNALS_H

#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

/* The kernel's own form, in which the C library's two reserved signals can be blocked too. */
typedef uint64_t signal_mask;

#define SIGNAL_BIT(number) ((signal_mask)1 << ((number) - 1))
#define ALL_SIGNALS        (~(signal_mask)0)
#define FAULT_SIGNALS      (SIGNAL_BIT(SIGSEGV) | SIGNAL_BIT(SIGBUS))

/* glibc's SIGSETXID. It must not stay blocked: setuid waits for every thread to take it. */
#define PRIVATE_SIGNAL 33

#pragma GCC visibility push(hidden)

/* As sigprocmask; returns the former mask. */
signal_mask change_signal_mask(int how, signal_mask mask);

bool is_on_signal_stack(void);

/* To be called once the process has a second thread: glibc installs its own handler no sooner. */
void share_private_signal(void);

/* Makes a thread call freeze_this_thread from a handler. Reports whether the request was sent. */
bool send_freeze_request(pid_t thread);

/* Go unblocks SIGCHLD, SIGPROF and others when it first runs on a thread, and so would swallow what
 * the host meant to wait for. This blocks all signals, and sets a trap that blocks them again at that
 * very moment and then calls note_runtime_thread_started. It reports whether the trap is set. */
bool trap_unblocking(void);
void remove_unblocking_trap(void);

#pragma GCC visibility pop

#endif
