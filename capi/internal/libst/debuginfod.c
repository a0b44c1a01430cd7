#include "debuginfod.h"

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/auxv.h>
#include <unistd.h>

#include "guest/gate.h"
#include "loaded/find_dlopen.h"

struct client_calls {
	void *(*begin)(void);
	int (*find)(void *client, const char *build_id, int length, char **path);
	void (*end)(void *client);
};

/* The client stays loaded: it starts libcurl and a TLS library, which cannot be unloaded safely. */
static bool load_client(struct client_calls *calls)
{
	library_opener *load = find_dlopen();
	void *library = load ? load("libdebuginfod.so.1", RTLD_NOW | RTLD_LOCAL) : NULL;
	if (!library)
		return false;
	calls->begin = dlsym(library, "debuginfod_begin");
	calls->find = dlsym(library, "debuginfod_find_debuginfo");
	calls->end = dlsym(library, "debuginfod_end");
	return calls->begin && calls->find && calls->end;
}

int download_debug_file(const char *hex_build_id, char **path)
{
	/* The client takes its servers and its cache from an environment that is not to be trusted then. */
	if (getauxval(AT_SECURE))
		return EPERM;
	struct client_calls calls;
	int failure = !gate_hold_forks() ? EBUSY : !load_client(&calls) ? ELIBACC : 0;
	gate_release_forks();
	if (failure)
		return failure;
	void *client = calls.begin();
	if (!client)
		return ENOMEM;
	int descriptor = calls.find(client, hex_build_id, 0, path);
	calls.end(client);
	if (descriptor < 0)
		return -descriptor;
	close(descriptor);
	return 0;
}
