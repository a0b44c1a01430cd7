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
	GATE_BUSY,     /* this thread is inside the library, or the library's constructor has not run */
	GATE_FORKED,   /* the runtime did not survive a fork */
	GATE_NO_MEMORY /* for the runtime to start in, or for this call; a later one tries again */
};

/* Asks to enter Go. After GATE_OPEN, and only then, gate_leave must follow. */
enum gate_verdict gate_enter(void);
void gate_leave(void);

/* Passes the gate and sets *result to call(argument), for a caller that may be a signal handler: with
 * very little stack, not to be re-entered, and perhaps inside malloc. */
enum gate_verdict gate_call_from_handler(int (*call)(void *), void *argument, int *result);

/* Bracket a client's callback, called from Go, that may itself call the library. */
void gate_suspend(void);
void gate_resume(void);

/* Reports whether gate_enter would give GATE_BUSY. */
bool gate_is_busy(void);

/* Bracket, inside the gate or outside, code that takes a lock which a child would inherit, such as the
 * loader's. A fork waits for it, and no call may interrupt it. Release must follow in any event, but
 * false means that a fork would not get out of the way, and that the lock is better left alone. */
bool gate_hold_forks(void);
void gate_release_forks(void);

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
