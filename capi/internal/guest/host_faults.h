/* SIGSEGV and SIGBUS, which Go needs in order to survive a file that shrinks under it. */
#ifndef LIBST_HOST_FAULTS_H
#define LIBST_HOST_FAULTS_H

#include <signal.h>

/* Sends faults in Go code to Go's handler, and treats all else as the host had asked. */
__attribute__((visibility("hidden"))) int share_fault_signal(int number, const struct sigaction *gos);

#endif
