/* The gate that every call passes on its way into Go.
 *
 * Entering Go is fatal from a signal handler or malloc hook that interrupted the library, and in
 * a child that was forked at a bad moment. Only code that runs before Go can refuse such a call. */
#ifndef LIBST_GATE_H
#define LIBST_GATE_H

enum gate_verdict {
	GATE_OPEN,
	GATE_BUSY,  /* this thread is already inside the library */
	GATE_FORKED /* the runtime did not survive a fork */
};

/* Asks to enter Go. After GATE_OPEN, and only then, gate_leave must follow. */
enum gate_verdict gate_enter(void);
void gate_leave(void);

/* Bracket a client's callback, called from Go, that may itself call the library. */
void gate_suspend(void);
void gate_resume(void);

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
#define GATE_ERRNO(verdict) ((verdict) == GATE_BUSY ? EDEADLK : ENOTRECOVERABLE)

/* How libuwx reports one; needs uwx.h. */
#define GATE_UWX_STATUS(verdict) ((verdict) == GATE_BUSY ? UWX_ERR_BUSY : UWX_ERR_FORKED)

#endif
