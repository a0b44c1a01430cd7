/* Tru64's names, linked into the programs that ask for them. They are weak, and so yield to a
 * program's own. */
#include <st_compat.h>

#if defined(__x86_64__) || defined(__aarch64__)

#include <excpt.h>

/* A tail call, which leaves the caller's context to be captured. */
__attribute__((weak)) unsigned long exc_capture_context(exc_either_context given) { return stx_context_capture(given.context); }

__attribute__((weak)) int exc_virtual_unwind(PRUNTIME_FUNCTION function, exc_either_context given)
{
	return stx_context_step(given.context);
}

#endif
