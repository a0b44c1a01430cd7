/* Walking the calling thread's stack with no environment. */
#ifndef LIBST_UWX_SELF_SOURCE_H
#define LIBST_UWX_SELF_SOURCE_H

#include "native/native.h"

/* What the stepper is given for an environment that has the two standard callbacks. */
extern __attribute__((visibility("hidden"))) const struct native_source self_source;

#endif
