/* A reference to dlopen draws a warning in every static link, so it is looked up instead. */
#ifndef LIBST_FIND_DLOPEN_H
#define LIBST_FIND_DLOPEN_H

#include <dlfcn.h>
#include <stddef.h>

/* Before glibc 2.34 these are in a library that a program may not have. They are there if dlopen is. */
#pragma weak dlsym
#pragma weak dlclose

typedef void *library_opener(const char *name, int flags);

/* Returns NULL in a program that cannot load libraries. */
static inline library_opener *find_dlopen(void) { return dlsym ? (library_opener *)dlsym(RTLD_DEFAULT, "dlopen") : NULL; }

#endif
