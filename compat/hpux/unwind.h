/* Added to <unwind.h>: as on HP-UX, a callback of _Unwind_Backtrace may cast its context to a
 * struct uwx_env *. stx_unwind_backtrace says which calls take it. */

#if defined(__GNUC__)
#pragma GCC system_header
#include_next <unwind.h>

#ifndef LIBST_HPUX_UNWIND_H
#define LIBST_HPUX_UNWIND_H

#ifdef __cplusplus
extern "C" {
#endif

_Unwind_Reason_Code _UNW_Backtrace(_Unwind_Trace_Fn trace, void *argument);

#ifdef __cplusplus
}
#endif

#define _Unwind_Backtrace _UNW_Backtrace

#endif
#endif
