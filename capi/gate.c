#include "gate.h"

#include <signal.h>

/* Initial-exec, because the default model may call malloc on a thread's first access. */
static __thread volatile sig_atomic_t inside __attribute__((tls_model("initial-exec")));

enum gate_verdict gate_enter(void)
{
	if (inside)
		return GATE_BUSY;
	inside = 1;
	return GATE_OPEN;
}

void gate_leave(void) { inside = 0; }

void gate_suspend(void) { inside = 0; }

void gate_resume(void) { inside = 1; }
