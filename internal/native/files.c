//go:build amd64 || arm64

#include "files.h"

#include <stdatomic.h>

/* Builds of modules past MAX_BUILDS are not indexed. */
enum { MAX_BUILDS = 4096 };

/* A slot is claimed by setting its identity, and is read once it is ready. None is ever given up, so
 * that a stepper never loses the table that it is reading. */
static struct build {
	_Atomic uint64_t identity;
	atomic_bool ready;
	struct file_index index;
} builds[MAX_BUILDS];

/* Returns the first ready slot for identity, or else the first free one; NULL if there is neither. */
static struct build *find_build(uint64_t identity)
{
	for (uint64_t i = 0; i < MAX_BUILDS; i++) {
		struct build *build = &builds[(identity / 2 + i) % MAX_BUILDS];
		uint64_t owner = build->identity;
		if (!owner || (owner == identity && build->ready))
			return build;
	}
	return NULL;
}

static bool is_build_of(const struct build *build, uint64_t identity)
{
	return build && build->ready && build->identity == identity;
}

bool files_table(struct native_module *module, struct cfi_table *table)
{
	const struct build *build = find_build(module_identity(module));
	if (!is_build_of(build, module->identity) || !build->index.count)
		return false;
	*table = files_table_of(&build->index, module->bias);
	return true;
}

bool files_want_index(struct native_module *module)
{
	const struct build *build = find_build(module_identity(module));
	return build && !is_build_of(build, module->identity);
}

void files_add_index(struct native_module *module, struct file_index index)
{
	uint64_t identity = module_identity(module);
	for (struct build *build; (build = find_build(identity)) && !is_build_of(build, identity);) {
		if (!atomic_compare_exchange_strong(&build->identity, &(uint64_t){0}, identity))
			continue;
		build->index = index;
		build->ready = true;
	}
}
