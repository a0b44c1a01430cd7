/* The gate that every call passes on its way into Go.
 *
 * Entering Go is fatal from a signal handler or malloc hook that interrupted the library, and in
 * a child that was forked at a bad moment. Only code that runs before Go can refuse such a call. */
#ifndef LIBST_GATE_H
#define LIBST_GATE_H

#include <stdbool.h>
#include <stdint.h>

#pragma GCC visibility push(hidden)

enum gate_verdict {
	GATE_OPEN,
	GATE_BUSY,  /* this thread is inside the library or is one of Go's, or Go has not been started */
	GATE_FORKED, /* the runtime did not survive a fork */
	GATE_NO_MEMORY
};

/* Asks to enter Go. After GATE_OPEN, and only then, gate_leave must follow. */
enum gate_verdict gate_enter(void);
void gate_leave(void);

/* Passes the gate and sets *result to call(argument), for a caller that may be a signal handler: with
 * very little stack, not to be re-entered, and perhaps inside malloc. */
enum gate_verdict gate_call_from_handler(int (*call)(void *), void *argument, int *result);

/* Bracket a client's callback, called from Go, that may itself call the library. Outside Go,
 * gate_resume and then gate_suspend bracket code that no call may interrupt. */
void gate_suspend(void);
void gate_resume(void);

/* Reports whether gate_enter would give GATE_BUSY. */
bool gate_is_busy(void);

/* Waits for the runtime to finish starting, and reports whether it has. A call into Go would wait
 * without limit, which a caller that may hold its host's malloc lock cannot do. The waits of all
 * callers count towards limit_ms, so that a runtime that is held up costs the host that time once. */
bool gate_await_runtime(int limit_ms);

bool is_go_code_address(uintptr_t pc);

#pragma GCC visibility pop

/* Returns call, an int, if the gate opens; otherwise refusal, which may use `verdict`. */
#define RETURN_THROUGH_GATE(call, refusal)                \
	do {                                              \
		enum gate_verdict verdict = gate_enter(); \
		if (verdict != GATE_OPEN)                 \
			return (refusal);                 \
		int gate_result = (call);                 \
		gate_leave();                             \
		return gate_result;                       \
	} while (0)

/* How libst and the stx_ calls report a refusal; needs errno.h. */
#define GATE_ERRNO(verdict) ((verdict) == GATE_BUSY ? EDEADLK : (verdict) == GATE_FORKED ? ENOTRECOVERABLE : ENOMEM)

/* How libuwx reports one; needs uwx.h. */
#define GATE_UWX_STATUS(verdict) ((verdict) == GATE_BUSY ? UWX_ERR_BUSY : (verdict) == GATE_FORKED ? UWX_ERR_FORKED : UWX_ERR_NOMEM)

#endif
