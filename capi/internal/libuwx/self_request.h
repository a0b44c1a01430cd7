/* What self-unwinding asks of Go; the Go half is in self_request.go. */
#ifndef LIBST_UWX_SELF_REQUEST_H
#define LIBST_UWX_SELF_REQUEST_H

#include <stdbool.h>
#include <stdint.h>

#include "native/files.h"

struct module_request {
	const char *path;
	uint64_t path_length;
	const void *segments; /* the program headers */
	uint64_t segment_count;
	uint64_t bias, identity, stamp;
	bool is_vdso, has_search_table;
};

struct index_request {
	struct module_request module;
	struct file_index answer;
};

struct names_request {
	struct module_request module;
	uint64_t ip;
	bool wants_source;
	int level;
	char *text; /* the room for the answer's strings */
	uint64_t capacity;

	/* The answer. If needed exceeds capacity, the strings are missing. */
	uint64_t needed;
	char *function, *inlined, *file;
	uint64_t offset;
	int line, next_level;
};

#pragma GCC visibility push(hidden)

/* Each fills in request->module and calls Go, from any stack. Gives UWX_OK, also if the module's file
 * has no answer; or UWX_ERR_BUSY, UWX_ERR_FORKED or UWX_ERR_NOMEM. */
int request_index(struct native_module *module, struct index_request *request);
int request_names(struct native_module *module, struct names_request *request);

/* Has Go index a module, unless that has been done. Returns false if it should be tried again later. */
bool index_module(struct native_module *module);

/* Does so for every loaded module. It takes the loader's lock. */
void index_all_modules(void);

#pragma GCC visibility pop

#endif
