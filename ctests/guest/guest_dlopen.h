/* For the tests that are not linked with the library, so that each child can load it afresh. */
#ifndef CTESTS_GUEST_DLOPEN_H
#define CTESTS_GUEST_DLOPEN_H

#include <dlfcn.h>
#include <st_ext.h>

#include "guest_check.h"

#define FUNCTION(library, name) ((__typeof__(name) *)dlsym(library, #name))

static inline void *load(const char *path)
{
	void *library = dlopen(path, RTLD_NOW);
	if (!library) {
		fprintf(stderr, "%s\n", dlerror());
		_exit(WRONG);
	}
	return library;
}

static inline void *load_libst(void) { return load(LIBRARY_DIRECTORY "/libst.so"); }

/* Preparing an object is work for several threads. */
enum { CALLS_PER_SHARED_JOB = 25 };

static inline void use(void *library, int times)
{
	for (int i = 0; i < times; i++) {
		st_obj_t *obj;
		st_sym_t sym;
		st_addr_t address;
		st_line_t line = 0;
		CHECK_EQ(FUNCTION(library, st_obj_open)(&obj, LARGE_SUBJECT, ST_RDONLY)
				 ?: (i % CALLS_PER_SHARED_JOB ? 0 : FUNCTION(library, stx_obj_prepare)(obj))
				 ?: FUNCTION(library, st_external_name_sym)(obj, "sample_entry", &sym)
				 ?: FUNCTION(library, st_sym_value)(obj, sym, &address)
				 ?: FUNCTION(library, st_addr_to_line)(obj, address, &line)
				 ?: FUNCTION(library, st_obj_close)(obj),
			 0);
		CHECK_EQ(line, ENTRY_LINE);
	}
}

enum { ENOUGH_TO_COLLECT = 1000 };

static inline int load_and_use(void)
{
	use(load_libst(), ENOUGH_TO_COLLECT);
	return checks_outcome();
}

#endif
