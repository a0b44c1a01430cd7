/* SIGSEGV and SIGBUS, which Go needs in order to survive a file that shrinks under it. */
#ifndef LIBST_HOST_FAULTS_H
#define LIBST_HOST_FAULTS_H

#include <signal.h>

typedef void fault_handler(int number, siginfo_t *info, void *context);

#pragma GCC visibility push(hidden)

extern fault_handler *gos_fault_handler;

/* Sends faults in Go code to Go's handler, and treats all else as the host had asked. */
void share_fault_signals(void);

#pragma GCC visibility pop

#endif
