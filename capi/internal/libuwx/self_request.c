//go:build amd64 || arm64

#include "self_request.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <uwx.h>

#include "_cgo_export.h"
#include "guest/gate.h"
#include "native/bytes.h"
#include "native/module.h"

static uint64_t stamp_of(const char *path)
{
	struct stat file;
	if (stat(path, &file) != 0)
		return 0;
	uint64_t marks[] = {file.st_ino, file.st_size, file.st_mtim.tv_sec, file.st_mtim.tv_nsec};
	return hash_span(0, (struct span){(uint64_t)marks, (uint64_t)marks + sizeof marks});
}

static int call_go(int (*call)(void *), struct native_module *module, struct module_request *request)
{
	if (gate_is_busy())
		return UWX_ERR_BUSY;
	int saved_errno = errno, status;
	*request = (struct module_request){.path = module_path(module),
					   .path_length = strlen(module_path(module)),
					   .segments = module->segments,
					   .segment_count = module->segment_count,
					   .bias = module->bias,
					   .identity = module_identity(module),
					   .stamp = stamp_of(module_path(module)),
					   .is_vdso = module_is_vdso(module),
					   .has_search_table = module->table.count != 0};
	enum gate_verdict verdict = gate_call_from_handler(call, request, &status);
	errno = saved_errno;
	return verdict == GATE_OPEN ? status : GATE_UWX_STATUS(verdict);
}

/* Each kind of request begins with its module_request. */
static int index_in_go(void *request) { return go_index_module(request); }
static int name_in_go(void *request) { return go_name_address(request); }

int request_index(struct native_module *module, struct index_request *request)
{
	return call_go(index_in_go, module, &request->module);
}

int request_names(struct native_module *module, struct names_request *request)
{
	return call_go(name_in_go, module, &request->module);
}
