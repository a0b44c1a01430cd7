//go:build amd64 || arm64

#include "native_files.h"

#include <stdatomic.h>
#include <uwx.h>

#include "gate.h"
#include "native_request.h"

/* Builds of modules past MAX_BUILDS are not indexed. A scan takes MODULE_BATCH modules at a time. */
enum { MAX_BUILDS = 4096, MODULE_BATCH = 8 };

/* A slot is claimed by setting its identity, and is read once it is ready. None is ever given up, so
 * that a stepper never loses the table that it is reading. */
static struct build {
	_Atomic uint64_t identity;
	atomic_bool ready;
	uint64_t start, size, count, code_base;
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
	if (!is_build_of(build, module->identity) || !build->count)
		return false;
	*table = (struct cfi_table){.entries = (const void *)build->start,
				    .count = build->count,
				    .code_base = module->bias + build->code_base,
				    .fde_base = build->start,
				    .bias = module->bias,
				    .bounds = {build->start, build->start + build->size}};
	return true;
}

/* Returns false if it should be tried again later. */
static bool index_module(struct native_module *module)
{
	uint64_t identity = module_identity(module);
	struct build *build = find_build(identity);
	if (!build || is_build_of(build, identity))
		return true;
	struct index_request request = {0};
	if (request_index(module, &request) != UWX_OK)
		return false;
	while ((build = find_build(identity)) && !is_build_of(build, identity)) {
		if (!atomic_compare_exchange_strong(&build->identity, &(uint64_t){0}, identity))
			continue;
		build->start = request.start;
		build->size = request.size;
		build->count = request.count;
		build->code_base = request.code_base;
		build->ready = true;
	}
	return true;
}

void files_index(struct native_module *module) { index_module(module); }

/* Go is not entered under the loader's lock, since it may wait for a thread that wants that lock.
 * So a scan notes an address in each module that is to be indexed, and finds the module again. */
struct scan {
	unsigned long long loads, loads_when_complete;
	int skip, visited, count;
	uint64_t addresses[MODULE_BATCH];
};

static int note_module(struct dl_phdr_info *loaded, size_t size, void *data)
{
	struct scan *scan = data;
	scan->loads = loaded->dlpi_adds;
	if (scan->loads == scan->loads_when_complete)
		return true;
	if (scan->visited++ < scan->skip)
		return false;
	struct native_module module;
	module_describe(loaded, &module);
	/* This library's own .debug_frame is large and describes only Go, which is never stepped through. */
	bool is_ours = *module.loaded_as && module_holds(&module, (uint64_t)note_module);
	uint64_t identity = module_identity(&module);
	if (!is_ours && !module_is_vdso(&module) && !is_build_of(find_build(identity), identity))
		scan->addresses[scan->count++] = module.text_base;
	return scan->count == MODULE_BATCH;
}

void files_index_all(void)
{
	static _Atomic unsigned long long loads_when_complete;
	if (gate_is_busy())
		return;
	struct scan scan = {.loads_when_complete = loads_when_complete};
	unsigned long long loads_at_start = 0;
	do {
		scan.skip = scan.visited;
		scan.visited = scan.count = 0;
		/* A signal handler that sets up too must not find the lock half taken by its own thread. */
		gate_resume();
		dl_iterate_phdr(note_module, &scan);
		gate_suspend();
		if (!loads_at_start)
			loads_at_start = scan.loads;
		for (int i = 0; i < scan.count; i++) {
			struct native_module module;
			if (module_find(scan.addresses[i], &module) && !index_module(&module))
				return;
		}
	} while (scan.count == MODULE_BATCH);
	loads_when_complete = loads_at_start;
}
