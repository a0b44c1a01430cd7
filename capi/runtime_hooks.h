/* What the gate learns by standing between the Go runtime and the C library. */
#ifndef LIBST_RUNTIME_HOOKS_H
#define LIBST_RUNTIME_HOOKS_H

#include <stdatomic.h>
#include <stdbool.h>

#pragma GCC visibility push(hidden)

extern atomic_bool runtime_launched;
extern __thread volatile bool runtime_thread __attribute__((tls_model("initial-exec")));

#pragma GCC visibility pop

/* Until the runtime's constructor has run, a call into Go would wait for it for ever. A malloc
 * replacement is called that early. */
static inline bool runtime_is_launched(void) { return atomic_load_explicit(&runtime_launched, memory_order_relaxed); }

/* The runtime's threads call malloc and take the host's signals, but must never call into Go from C. */
static inline bool thread_is_runtimes(void) { return runtime_thread; }

#endif
