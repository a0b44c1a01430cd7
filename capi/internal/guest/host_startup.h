/* Starting the Go runtime: as the library is loaded, or failing that, at a call. */
#ifndef LIBST_HOST_STARTUP_H
#define LIBST_HOST_STARTUP_H

#include <stdbool.h>
#include <stdint.h>

#pragma GCC visibility push(hidden)

/* The library's constructor. entry is where the runtime's first thread begins. */
void load_runtime(void (*entry)(void));

/* A malloc replacement may call the library before its constructor has run. */
bool runtime_is_loaded(void);

/* Does whatever is still to do before the process's first call. Reports whether Go can be entered. */
bool prepare_runtime(void);

/* Called by the runtime, when it has started. */
void finish_startup(uintptr_t code_start, uintptr_t code_end);

/* Reports whether a signal handler's context is in Go code, as opposed to C. */
bool interrupted_go(const void *context);

#pragma GCC visibility pop

#endif
