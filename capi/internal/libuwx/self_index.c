//go:build amd64 || arm64

/* Giving the stepper the call frame information that is only in modules' files. */
#include <uwx.h>

#include "guest/gate.h"
#include "self_request.h"

/* A scan takes so many modules at a time. */
enum { MODULE_BATCH = 8 };

bool index_module(struct native_module *module)
{
	if (!files_want_index(module))
		return true;
	struct index_request request = {0};
	if (request_index(module, &request) != UWX_OK)
		return false;
	files_add_index(module, request.answer);
	return true;
}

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
	if (!is_ours && !module_is_vdso(&module) && files_want_index(&module))
		scan->addresses[scan->count++] = module.text_base;
	return scan->count == MODULE_BATCH;
}

void index_all_modules(void)
{
	static _Atomic unsigned long long loads_when_complete;
	if (gate_is_busy())
		return;
	struct scan scan = {.loads_when_complete = loads_when_complete};
	unsigned long long loads_at_start = 0;
	do {
		scan.skip = scan.visited;
		scan.visited = scan.count = 0;
		bool is_held = gate_hold_forks();
		if (is_held)
			dl_iterate_phdr(note_module, &scan);
		gate_release_forks();
		if (!is_held)
			return;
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
