/* What the gate learns by standing between the Go runtime and the C library. */
#ifndef LIBST_RUNTIME_HOOKS_H
#define LIBST_RUNTIME_HOOKS_H

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

/* Initial-exec, because the default model may call malloc on a thread's first access. */
#define THREAD_LOCAL __thread __attribute__((tls_model("initial-exec")))

extern __typeof__(free) __real_free;
extern __typeof__(pthread_create) __real_pthread_create;
extern __typeof__(pthread_key_create) __real_pthread_key_create;
extern __typeof__(sigaction) __real_sigaction;

#endif
