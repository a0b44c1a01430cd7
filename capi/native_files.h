/* Call frame information that is only in a module's file: .debug_frame, and an .eh_frame without a
 * search table. Go indexes it once per build of a module; the stepper reads the result without a lock. */
#ifndef LIBST_NATIVE_FILES_H
#define LIBST_NATIVE_FILES_H

#include "native_module.h"

#pragma GCC visibility push(hidden)

/* Enters Go to index a module, unless that has been done or cannot be done now. */
void files_index(struct native_module *module);

/* Does so for every loaded module. It takes the loader's lock. */
void files_index_all(void);

/* Gets the module's table, if it has been indexed and has one. */
bool files_table(struct native_module *module, struct cfi_table *table);

#pragma GCC visibility pop

#endif
