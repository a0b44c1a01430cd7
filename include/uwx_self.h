/* Unwind Express: a program walks its own stack. Link with -luwx. */
#ifndef __UWX_SELF_INCLUDED
#define __UWX_SELF_INCLUDED

#include <signal.h>
#include <sys/ucontext.h>

#include "uwx.h"

#define UWX_SELF_ERR_BADABICONTEXT (-101) /* the current frame is not a signal frame */

#ifdef __cplusplus
extern "C" {
#endif

struct uwx_self_info;

/* == Unwind the running program's own stack, in signal handlers too ==
 * Set up with uwx_init, uwx_self_init_info and uwx_register_callbacks, giving the last of these
 * the info as its token, uwx_self_copyin and uwx_self_lookupip. For each walk, call
 * uwx_self_init_context and then uwx_step until UWX_BOTTOM; after UWX_ABI_FRAME, go on with
 * uwx_self_do_context_frame. The registers of a frame are UWX_REG_IP, UWX_REG_SP, UWX_REG_RP and
 * UWX_REG_PSP. Once the environment is set up, making a context, stepping and reading registers
 * are safe in a signal handler and inside malloc, and leave errno alone.
 *
 * On machines other than x86-64 and AArch64, the calls that make a context return
 * UWX_ERR_CANTUNWIND.
 *
 * Example: crash_reporter.c */

/* Makes the state of the two callbacks, with one allocation from the environment's allocator, and
 * reads the unwind tables that the loaded modules keep only in their files. It does not register
 * the callbacks. The result lives until uwx_self_free_info. Returns NULL if env is not an
 * environment or there is no memory. */
struct uwx_self_info *uwx_self_init_info(struct uwx_env *env);

/* Frees info; call it before uwx_free. Returns UWX_OK, also for NULL, or UWX_ERR_NOENV if info or
 * its environment has been freed already. */
int uwx_self_free_info(struct uwx_self_info *info);

/* Makes the caller's frame current, with this call's return address as its IP. The context is good
 * until the caller returns. Returns UWX_OK or UWX_ERR_NOENV. */
int uwx_self_init_context(struct uwx_env *env);

/* Makes the frame that a signal interrupted current. ucontext is the third argument of an
 * SA_SIGINFO handler; it is copied. Returns UWX_OK, UWX_ERR_NOENV, or UWX_ERR_UCACCESS if it
 * cannot be read. */
int uwx_self_init_from_sigcontext(struct uwx_env *env, struct uwx_self_info *info, ucontext_t *ucontext);

/* After UWX_ABI_FRAME with the context code 257, makes the interrupted frame current. Its IP is
 * the interrupted instruction, not a return address. Returns UWX_OK, UWX_ERR_NOENV,
 * UWX_SELF_ERR_BADABICONTEXT in any other frame, UWX_ERR_UCACCESS if the saved state cannot be
 * read, or UWX_ERR_CANTUNWIND if the stack loops. */
int uwx_self_do_context_frame(struct uwx_env *env, struct uwx_self_info *info);

/* The copy-in callback; tok is the info. For UWX_COPYIN_UINFO, UWX_COPYIN_MSTACK and
 * UWX_COPYIN_RSTACK it copies len bytes of this process from rem to loc. Returns len, or 0 if they
 * cannot be read or the request is another. A client's own callback that calls this one is asked
 * for each word that a step reads from the stack. */
int uwx_self_copyin(int request, char *loc, uint64_t rem, int len, intptr_t tok);

/* The lookup callback; tok is the info, which holds the result vector and its strings until the
 * next request. UWX_LKUP_LOOKUP is answered with UWX_LKUP_UTABLE, or with UWX_LKUP_FDESC for a
 * signal frame, and UWX_LKUP_MODULE and UWX_LKUP_SYMBOLS with UWX_LKUP_SYMINFO. Returns 0 for
 * UWX_LKUP_FREE, and UWX_LKUP_ERR for an unknown request or an IP in no module. UWX_LKUP_SYMBOLS
 * reads files, and may give UWX_ERR_BUSY, UWX_ERR_FORKED or UWX_ERR_NOMEM. A client's own callback
 * that calls this one gets a UWX_LKUP_LOOKUP for each frame. */
int uwx_self_lookupip(int request, uint64_t ip, intptr_t tok, uint64_t **vecp);

#ifdef __cplusplus
}

/* An environment that is set up to unwind the running program. */
class UnwindExpressSelf : public UnwindExpress {
public:
	UnwindExpressSelf() : info(uwx_self_init_info(env))
	{
		uwx_register_callbacks(env, reinterpret_cast<intptr_t>(info), uwx_self_copyin, uwx_self_lookupip);
	}
	~UnwindExpressSelf() { uwx_self_free_info(info); }

	/* Inlined even without optimization: a frame of its own would be gone before the first step. */
	__attribute__((__always_inline__)) int init_context() { return uwx_self_init_context(env); }
	int init_context(ucontext_t *ucontext) { return uwx_self_init_from_sigcontext(env, info, ucontext); }
	int do_context_frame() { return uwx_self_do_context_frame(env, info); }

protected:
	struct uwx_self_info *info;
};
#endif

#endif
