/* Starting the Go runtime, as the library is loaded, so that the host does not notice. */
#ifndef LIBST_HOST_STARTUP_H
#define LIBST_HOST_STARTUP_H

#include <stdbool.h>
#include <stdint.h>

#pragma GCC visibility push(hidden)

/* Starts the runtime's first thread, and waits until it has called finish_startup. */
int launch_runtime(void *(*function)(void *), void *argument);
void finish_startup(uintptr_t code_start, uintptr_t code_end);

/* Before the launch, a call into Go would wait for ever. A malloc replacement is called that early. */
bool runtime_is_launched(void);
bool runtime_is_ready(void);

/* Reports whether a signal handler's context is in Go code, as opposed to C. */
bool interrupted_go(const void *context);

#pragma GCC visibility pop

#endif
