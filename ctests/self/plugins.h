/* Loading the builds of plugin.c and expressions.S, which lie beside the test program. */
#ifndef CTESTS_PLUGINS_H
#define CTESTS_PLUGINS_H

#include <dlfcn.h>
#include <limits.h>

#include "walker.h"

struct plugin {
	void *handle;
	void (*call)(void (*callback)(void));
};

/* The result lasts until the next call. */
static inline char *beside(const char *program, const char *name)
{
	static char path[PATH_MAX];
	snprintf(path, sizeof path, "%.*s/%s", (int)(strrchr(program, '/') - program), program, name);
	return path;
}

static inline struct plugin plugin_open(const char *path)
{
	void *handle = dlopen(path, RTLD_LAZY);
	if (!handle) {
		fprintf(stderr, "%s\n", dlerror());
		exit(1);
	}
	return (struct plugin){handle, (void (*)(void (*)(void)))dlsym(handle, "plugin_call")};
}

#endif
