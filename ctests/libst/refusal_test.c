/* The failure outputs are written also when a call cannot enter the library, or faults inside it. */
#define _GNU_SOURCE
#include <errno.h>
#include <sys/mman.h>

#include "st_check.h"

static st_obj_t *obj;
static int reentries;

/* A stream's write function runs inside st_cm_print, as a signal handler or malloc hook might. */
static ssize_t reenter(void *unused, const char *text, size_t size)
{
	(void)unused, (void)text, (void)size;
	st_proc_t proc;
	char *name, message[80];
	FAILS_WITH(st_obj_proc_start(obj, &proc), EDEADLK, proc, NONE);
	FAILS_WITH(st_obj_name(obj, &name), EDEADLK, name, NULL);
	FAILS(st_obj_close(obj), EDEADLK);
	GIVES_STR(st_strerror(EDEADLK, message, sizeof message), message, strerror(EDEADLK));
	reentries++;
	errno = ENOSPC;
	return 0;
}

static void test_reentry(void)
{
	st_cmscn_t section;
	FILE *real_stdout = stdout;
	SUCCEEDS(st_cm_setup(NULL, 0, &section));
	stdout = fopencookie(NULL, "w", (cookie_io_functions_t){.write = reenter});
	setvbuf(stdout, NULL, _IONBF, 0);
	FAILS(st_cm_print(section, False), ENOSPC);
	fclose(stdout);
	stdout = real_stdout;
	CHECK(reentries > 0);
	SUCCEEDS(st_cm_cleanup(section));
}

static void test_faults(void)
{
	char *unreadable = mmap(NULL, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	require(unreadable == MAP_FAILED, "mmap");
	st_cmscn_t section;
	st_sym_t sym;
	unsigned short obj_stamp, sym_stamp;
	FAILS_WITH(st_external_name_sym(obj, unreadable, &sym), ST_E_OBJECT_INVALID, sym, NONE);
	FAILS_WITH(st_mem_get_format_versions(unreadable, &obj_stamp, &sym_stamp), ST_E_OBJECT_INVALID, obj_stamp, 0);
	SUCCEEDS(st_cm_setup(NULL, 0, &section));
	FAILS(st_cm_add(section, CM_IDENT, 0, unreadable), ST_E_OBJECT_INVALID);
	SUCCEEDS(st_cm_cleanup(section)); /* would hang if the fault had left a lock held */
	munmap(unreadable, 4096);
}

int main(void)
{
	obj = open_object(LIBRARY);
	test_reentry();
	test_faults();
	SUCCEEDS(st_obj_close(obj));
	return check_summary();
}
