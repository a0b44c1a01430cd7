/* __cxa_demangle in the global namespace, where aCC has it. It comes from the C++ run-time, so a C
 * program links with -lstdc++. */
#ifndef LIBST_ACXX_DEMANGLE_H
#define LIBST_ACXX_DEMANGLE_H

#include <stddef.h>

#if defined(__cplusplus)
#include <cxxabi.h>
using abi::__cxa_demangle;
#elif defined(__STDC__)
char *__cxa_demangle(const char *mangled, char *buffer, size_t *length, int *status);
#endif

#endif
