/* What the libst tests share. libst/exports_test.py requires that every function appears in a
 * SUCCEEDS, and in a FAILS or one of its kin. */
#ifndef CTESTS_ST_CHECK_H
#define CTESTS_ST_CHECK_H

#include <st.h>
#include <stdlib.h>

#include "check.h"

/* Built from support/testdata/st by mk/libst.mk */
#define LIBRARY ST_FIXTURES "/libsample.so"
#define PROGRAM ST_FIXTURES "/program"
#define STRIPPED ST_FIXTURES "/stripped"
#define SAMPLE_OBJECT ST_FIXTURES "/sample.o"
#define OTHER_OBJECT ST_FIXTURES "/other.o"
#define CXX_OBJECT ST_FIXTURES "/shapes.o"
#define ARCHIVE ST_FIXTURES "/mixed.a"

#define ECOFF "testdata/ecoff/"

#define NONE ((unsigned long)-1)
#define NO_ENTRY ((unsigned int)-1)
#define JUNK 0x5a

#define SUCCEEDS(call) CHECK_EQ(call, 0)
#define FAILS(call, status) CHECK_EQ(call, status)

/* The call gives status, and replaces junk in output with its failure value. */
#define FAILS_WITH(call, status, output, failure) \
	(memset(&(output), JUNK, sizeof(output)), CHECK_EQ(call, status) ? CHECK_EQ(output, failure) : 0)

/* The call succeeds and replaces junk in output with want. */
#define GIVES(call, output, want) FAILS_WITH(call, 0, output, want)
#define GIVES_STR(call, output, want) ((void)(SUCCEEDS(call) && CHECK_STR(output, want)))

/* Like the helpers below, ends the test if it cannot do its job. */
static inline void require(int status, const char *what)
{
	if (status != 0) {
		fprintf(stderr, "%s: status %d\n", what, status);
		exit(1);
	}
}

static inline st_obj_t *open_object(const char *path)
{
	st_obj_t *obj;
	require(st_obj_open(&obj, path, ST_RDONLY), path);
	return obj;
}

static inline st_sym_t external(st_obj_t *obj, const char *name)
{
	st_sym_t sym;
	require(st_external_name_sym(obj, name, &sym), name);
	return sym;
}

/* Walks on from item to the one with a name. */
static inline unsigned long named(st_obj_t *obj, const char *name, unsigned long item,
				  st_status_t (*next)(st_obj_t *, unsigned long, unsigned long *),
				  st_status_t (*name_of)(st_obj_t *, unsigned long, char **))
{
	for (;; require(next(obj, item, &item), name)) {
		char *found;
		int matches = name_of(obj, item, &found) == 0 && strcmp(found, name) == 0;
		st_free_name(obj, found);
		if (matches)
			return item;
	}
}

static inline st_sym_t local(st_obj_t *obj, const char *name)
{
	st_sym_t first;
	require(st_obj_lsym_start(obj, &first), name);
	return named(obj, name, first, st_obj_lsym_next, st_sym_name);
}

static inline st_proc_t procedure(st_obj_t *obj, const char *name)
{
	st_proc_t first;
	require(st_obj_proc_start(obj, &first), name);
	return named(obj, name, first, st_obj_proc_next, st_proc_name);
}

static inline st_file_t file_of(st_obj_t *obj, const char *proc_name)
{
	st_file_t file;
	require(st_proc_to_file(obj, procedure(obj, proc_name), &file), proc_name);
	return file;
}

/* Returns a small file's bytes, from malloc. */
static inline char *read_file(const char *path, size_t *size)
{
	enum { LIMIT = 1 << 20 };
	FILE *stream = fopen(path, "rb");
	char *bytes = malloc(LIMIT);
	require(!stream || !bytes, path);
	*size = fread(bytes, 1, LIMIT, stream);
	require(!feof(stream) || fclose(stream), path);
	return bytes;
}

/* Writes a file beside the fixtures, and returns its path, which lasts until the next call. */
static inline char *write_file(const char *name, const void *bytes, size_t size)
{
	static char path[4096];
	snprintf(path, sizeof path, "%s/%s", ST_FIXTURES, name);
	FILE *stream = fopen(path, "wb");
	require(!stream || fwrite(bytes, 1, size, stream) != size || fclose(stream), path);
	return path;
}

/* The call succeeds and prints want to stdout, between the caller's own writes. */
#define PRINTS(call, want)                                    \
	do {                                                  \
		FILE *real_stdout = stdout;                   \
		char *printed;                                \
		size_t printed_size;                          \
		stdout = open_memstream(&printed, &printed_size); \
		putchar('<');                                 \
		SUCCEEDS(call);                               \
		putchar('>');                                 \
		fclose(stdout);                               \
		stdout = real_stdout;                         \
		CHECK_STR(printed, "<" want ">");             \
		free(printed);                                \
	} while (0)

#endif
