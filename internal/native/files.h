/* Call frame information that is only in a module's file: .debug_frame, and an .eh_frame without a
 * search table. Go indexes it once per build of a module; the stepper reads the result without a lock. */
#ifndef LIBST_NATIVE_FILES_H
#define LIBST_NATIVE_FILES_H

#include "module.h"

#pragma GCC visibility push(hidden)

/* Memory that is never freed: entries, then the records that they point to. Code offsets count from
 * code_base, and all addresses are link-time ones. */
struct file_index {
	uint64_t start, size, count, code_base;
};

/* Reports whether the module has yet to be indexed, and there is room to keep the result. */
bool files_want_index(struct native_module *module);
void files_add_index(struct native_module *module, struct file_index index);

/* Gets the module's table, if it has been indexed and has one. */
bool files_table(struct native_module *module, struct cfi_table *table);

/* Makes the table of an index, for a module that is loaded with the given bias. */
static inline struct cfi_table files_table_of(const struct file_index *index, uint64_t bias)
{
	return (struct cfi_table){.entries = (const void *)(uintptr_t)index->start,
				  .count = index->count,
				  .code_base = bias + index->code_base,
				  .fde_base = index->start,
				  .bias = bias,
				  .bounds = {index->start, index->start + index->size}};
}

#pragma GCC visibility pop

#endif
