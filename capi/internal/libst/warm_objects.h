/* The open objects whose tables C may search. */
#ifndef LIBST_WARM_OBJECTS_H
#define LIBST_WARM_OBJECTS_H

#include <stdbool.h>
#include <stdint.h>

/* How many objects at once; Go answers for the others. */
enum { WARM_OBJECTS = 4096 };

/* Offers an object's tables for its handle, and reports whether there was room. The prefixes make
 * handles of its files and procedures. Calls for one handle must not overlap. */
bool warm_object_offer(uintptr_t handle, uintptr_t tables, uint64_t file_prefix, uint64_t proc_prefix, bool demangles);

/* Takes an offer back, and reports whether the tables may be unmapped. */
bool warm_object_withdraw(uintptr_t handle);

void warm_object_set_demangling(uintptr_t handle, bool demangles);

#endif
