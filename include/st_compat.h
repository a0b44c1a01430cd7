/* What the packages libst-tru64 and libuwx-hpux are built on. Link with -lst.
 *
 * Programs use the old names, which those packages link into them. The library itself exports only
 * these, so that it never takes the place of a stand-in that a program has written for an old name. */
#ifndef LIBST_ST_COMPAT_H
#define LIBST_ST_COMPAT_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

struct sigcontext;
struct load_module_desc;
struct _Unwind_Context;

/* The types of a callback of _Unwind_Backtrace, of that function, and of _Unwind_GetIP. */
typedef int (*stx_unwind_trace_t)(struct _Unwind_Context *context, void *argument);
typedef int (*stx_unwind_walk_t)(stx_unwind_trace_t trace, void *argument);
typedef unsigned long (*stx_unwind_ip_t)(struct _Unwind_Context *context);

/* == Do the work behind the old names of Tru64's libexc and HP-UX's loader ==
 * Each is described under its old name.
 *
 * Each returns what the old call does. On machines other than x86-64 and AArch64 the first five
 * fail. */

/* Does the work of exc_capture_context. */
unsigned long stx_context_capture(struct sigcontext *context);

/* Does the work of exc_virtual_unwind. */
int stx_context_step(struct sigcontext *context);

/* Does the work of dlmodinfo. */
void *stx_module_at(unsigned long ip, struct load_module_desc *desc, size_t size);

/* Does the work of dlget and dlgetmodinfo. */
void *stx_module_numbered(int index, struct load_module_desc *desc, size_t size);

/* Does the work of dlgetname. */
const char *stx_module_path(const struct load_module_desc *desc, size_t size);

/* Does the work of _Unwind_Backtrace, which is given as walk, and returns its result. While trace
 * runs, its context serves as an environment for uwx_get_reg, uwx_get_sym_info, uwx_get_funcstart,
 * uwx_get_module_info and uwx_get_source_info. Their strings last until trace returns. Since
 * callers ignore its status, uwx_get_sym_info gives NULL, NULL and 0 for a frame that it cannot
 * name. Anything but the IP takes an environment, made as with UWX_CONFIG_ASYNC, which is lost if
 * trace leaves by longjmp or an exception. */
int stx_unwind_backtrace(stx_unwind_trace_t trace, void *argument, stx_unwind_walk_t walk, stx_unwind_ip_t get_ip);

#ifdef __cplusplus
}
#endif

#endif
