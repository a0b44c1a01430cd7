/* Tru64's stack walker, from libexc. Link with -lst-tru64, or by the old name -lexc.
 *
 * Raising and resuming exceptions (exc_unwind, exc_resume, exc_longjmp) is not provided.
 *
 * A context is the system's struct sigcontext. sc_pc, sc_sp and sc_traparg_a0, the address of a
 * fault, are macros for its members. The calls also take a pointer to an mcontext_t, such as
 * &ucontext->uc_mcontext in a signal handler. */
#ifndef LIBST_EXCPT_H
#define LIBST_EXCPT_H

#include <signal.h>
#include <sys/ucontext.h>
/* signal.h leaves this out in strict ISO C. */
#include <bits/sigcontext.h>

#if defined(__x86_64__)
#define sc_pc         rip
#define sc_sp         rsp
#define sc_traparg_a0 cr2
#elif defined(__aarch64__)
#define sc_pc         pc
#define sc_sp         sp
#define sc_traparg_a0 fault_address
#elif defined(__linux__)
#error "the stack can be walked only on x86-64 and AArch64"
#endif

#if !defined(__XSE)
#define __XSE(member) member
#endif

typedef struct sigcontext CONTEXT;
typedef struct sigcontext *PCONTEXT;
typedef struct exc_runtime_function *PRUNTIME_FUNCTION;

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__) && !defined(__cplusplus)

/* On Tru64 the two are one type. */
typedef union {
	PCONTEXT context;
	mcontext_t *machine_context;
} exc_either_context __attribute__((__transparent_union__));

unsigned long exc_capture_context(exc_either_context);
int exc_virtual_unwind(PRUNTIME_FUNCTION, exc_either_context);

static __inline__ void unwind(exc_either_context context, PRUNTIME_FUNCTION function)
{
	exc_virtual_unwind(function, context);
}

#else

/* == Walk the calling thread's stack as on Tru64 ==
 * Capture a context, and unwind it until its sc_pc is 0. The calls need no set-up, are safe in a
 * signal handler and inside malloc, and leave errno alone. A PC is a run-time address, which is
 * what libst takes only in a program linked with -no-pie.
 *
 * Example: tru64_tracer.c */

/* Saves the caller's context, with this call's return address as its PC. It is good until the
 * caller returns. Returns 0. */
unsigned long exc_capture_context(PCONTEXT context);

/* Turns a context into its caller's, in place; function is ignored. A signal's trampoline is a
 * frame like any other, and the next is the one that was interrupted. A handler that means to
 * return must unwind a copy of the context that it was given. unwind(context, function) is the
 * same step without a result. Returns 0 after a step. Otherwise it sets sc_pc to 0, and returns 1
 * for the outermost frame or a negative status of uwx_step for a context that cannot be unwound. */
int exc_virtual_unwind(PRUNTIME_FUNCTION function, PCONTEXT context);

#endif

#ifdef __cplusplus
}

extern "C++" {

/* A class, so that a null pointer does not make a call ambiguous. */
struct exc_machine_context {
	exc_machine_context(mcontext_t *given) : context(reinterpret_cast<PCONTEXT>(given)) {}
	PCONTEXT context;
};

/* Inlined even without optimization: a frame of its own would be gone before the first step. */
__attribute__((__always_inline__)) inline unsigned long exc_capture_context(exc_machine_context given)
{
	return exc_capture_context(given.context);
}

inline int exc_virtual_unwind(PRUNTIME_FUNCTION function, exc_machine_context given)
{
	return exc_virtual_unwind(function, given.context);
}

static inline void unwind(PCONTEXT context, PRUNTIME_FUNCTION function) { exc_virtual_unwind(function, context); }
static inline void unwind(exc_machine_context given, PRUNTIME_FUNCTION function) { unwind(given.context, function); }
}
#endif

#endif
