/* HP-UX's printed stack traces, added to the compiler's own <unwind.h>. Link with -luwx. */

/* Keeps -pedantic quiet about #include_next. */
#if defined(__INCLUDE_LEVEL__) && __INCLUDE_LEVEL__ > 0
#pragma GCC system_header
#if defined(__has_include_next)
#if __has_include_next(<unwind.h>)
#include_next <unwind.h>
#endif
#else
#include_next <unwind.h>
#endif
#endif

#ifndef LIBST_UNWIND_H
#define LIBST_UNWIND_H

#include <stdio.h>

/* The numbers are chosen by this library. */
typedef enum {
	_UNW_OK = 0,
	_UNW_STEP_ERROR = -1,            /* the walk ended before the outermost frame */
	_UNW_INITIALIZATION_FAILED = -2, /* the stream is NULL, or this machine cannot be unwound */
	_UNW_MEMORY_ALLOCATION_ERROR = -3, /* there is no memory for the walk */
	_UNW_INTERNAL_ERROR = -4 /* the stream could not be written */
} _UNW_ReturnCode;

#ifdef __cplusplus
extern "C" {
#endif

/* == Print a stack trace with functions and source lines ==
 * These calls print the calling thread's stack, a line for each frame, starting with their caller
 * as frame 0 and going on through signal frames. A line holds the frame's number, its IP, the
 * function and the offset in it, the module, and the source file and line if they are known.
 * Inlined calls follow their frame on indented lines. The calls need no set-up, do not use malloc
 * or a registered allocator, leave errno alone, and work in a handler for a crash. Traces from
 * several threads do not mix. */

/* Prints the trace on standard error. */
void U_STACK_TRACE(void);

/* Prints the trace on stream, and flushes it. Returns _UNW_OK if it reached the outermost frame;
 * otherwise _UNW_STEP_ERROR, _UNW_INITIALIZATION_FAILED, _UNW_MEMORY_ALLOCATION_ERROR or
 * _UNW_INTERNAL_ERROR. */
_UNW_ReturnCode _UNW_STACK_TRACE(FILE *stream);

#ifdef __cplusplus
}
#endif

#endif
