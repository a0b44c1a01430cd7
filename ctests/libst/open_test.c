/* Opening objects and archives, good and bad. */
#include <errno.h>
#include <limits.h>
#include <sys/fsuid.h>
#include <sys/stat.h>

#include "st_check.h"

enum { NOBODY = 65534 };

static void refused(const char *path, st_status_t status)
{
	st_obj_t *obj;
	if (!FAILS_WITH(st_obj_open(&obj, path, ST_FORCE), status, obj, NULL))
		fprintf(stderr, "\topening %.80s\n", path ? path : "NULL");
}

static void test_bad_files(void)
{
	static char long_path[2 * PATH_MAX];
	memset(long_path, 'x', sizeof long_path - 1);
	refused(long_path, ST_E_FILE_NAME_LENGTH);
	refused(NULL, ST_E_NULL_ARGUMENT);
	refused("", ENOENT);
	refused(ST_FIXTURES "/missing", ENOENT);
	refused(LIBRARY "/below-a-file", ENOTDIR);
	refused(ST_FIXTURES, ST_E_FILE);
	refused("ctests/support/check.h", ST_E_FILE);
	refused(write_file("empty", "", 0), ST_E_FILE);

	unlink(ST_FIXTURES "/fifo");
	require(mkfifo(ST_FIXTURES "/fifo", 0600), "mkfifo");
	refused(ST_FIXTURES "/fifo", ST_E_FILE);
	unlink(ST_FIXTURES "/fifo");

	size_t size;
	char *image = read_file(LIBRARY, &size);
	refused(write_file("cut", image, 20), ST_E_OBJECT_INVALID);
	refused(write_file("cut", image, 200), ST_E_OBJECT_INVALID);
	refused(write_file("cut", image, size / 2), ST_E_OBJECT_INVALID);

	const char *unreadable = write_file("unreadable", image, size);
	require(chmod(unreadable, 0), "chmod");
	setfsuid(NOBODY); /* root may read anything; for other users this does nothing */
	FILE *stream = fopen(unreadable, "r");
	if (stream && fclose(stream) == 0)
		check_skip("this user may read any file");
	else
		refused(unreadable, EACCES);
	setfsuid(geteuid());
	unlink(unreadable);
	free(image);
}

static void test_path_is_bytes(void)
{
	size_t size;
	char *image = read_file(SAMPLE_OBJECT, &size), *name;
	const char *path = write_file("caf\xe9 \xff.o", image, size);
	st_obj_t *obj;
	SUCCEEDS(st_obj_open(&obj, path, 0));
	GIVES_STR(st_obj_name(obj, &name), name, path);
	SUCCEEDS(st_obj_close(obj));
	unlink(path);
	free(image);
}

static void test_classifying(void)
{
	st_object_type_t type;
	GIVES(st_object_type(SAMPLE_OBJECT, &type), type, ST_OMAGIC);
	GIVES(st_object_type(LIBRARY, &type), type, ST_ZMAGIC);
	GIVES(st_object_type(PROGRAM, &type), type, ST_ZMAGIC);
	GIVES(st_object_type(ARCHIVE, &type), type, ST_ARCHIVE);
	FAILS_WITH(st_object_type("ctests/support/check.h", &type), ST_E_OBJECT_TYPE, type, ST_OTYPE_UNKNOWN);
	FAILS_WITH(st_object_type(ST_FIXTURES "/missing", &type), ENOENT, type, ST_OTYPE_UNKNOWN);

	st_bool_t is_archive;
	GIVES(st_file_is_archive(ARCHIVE, &is_archive), is_archive, True);
	GIVES(st_file_is_archive(LIBRARY, &is_archive), is_archive, False);
	GIVES(st_file_is_archive("ctests/support/check.h", &is_archive), is_archive, False);
	FAILS_WITH(st_file_is_archive(ST_FIXTURES "/missing", &is_archive), ENOENT, is_archive, False);
}

static void has_no_member(st_obj_t *archive, st_sym_t stale)
{
	char *name;
	unsigned long value;
	unsigned int count;
	st_bool_t flag;
	GIVES_STR(st_obj_name(archive, &name), name, ARCHIVE);
	GIVES(st_is_obj_archive(archive, &flag), flag, True);
	FAILS(st_obj_sym_count(archive, &count), ST_E_ARCHIVE_OP);
	FAILS(st_obj_text_start(archive, &value), ST_E_ARCHIVE_OP);
	FAILS(st_is_obj_stripped(archive, &flag), ST_E_ARCHIVE_OP);
	FAILS(st_sym_value(archive, stale, &value), ST_E_ARCHIVE_OP);
}

static void test_archive(void)
{
	st_obj_t *archive = open_object(ARCHIVE);
	char *name;
	st_bool_t is_archive;
	unsigned long value;
	has_no_member(archive, NONE);

	SUCCEEDS(st_ar_member_next(archive));
	GIVES_STR(st_obj_name(archive, &name), name, "sample.o");
	GIVES(st_is_obj_archive(archive, &is_archive), is_archive, True);
	SUCCEEDS(st_obj_path(archive, &name));
	CHECK_SUFFIX(name, "/mixed.a");
	st_sym_t of_first = external(archive, "sample_counter");

	FAILS(st_ar_member_next(archive), ST_E_FILE);
	has_no_member(archive, of_first);

	SUCCEEDS(st_ar_member_next(archive));
	GIVES_STR(st_obj_name(archive, &name), name, "other.o");
	FAILS(st_sym_value(archive, of_first, &value), ST_E_SYM_RANGE);
	st_sym_t of_last = external(archive, "other_value");

	FAILS(st_ar_member_next(archive), ST_E_ARCHIVE_END);
	FAILS(st_ar_member_next(archive), ST_E_ARCHIVE_END);
	has_no_member(archive, of_last);
	SUCCEEDS(st_obj_close(archive));
}

static void test_no_members(void)
{
	st_obj_t *empty = open_object(write_file("empty.a", "!<arch>\n", 8)), *plain = open_object(LIBRARY);
	st_bool_t is_archive;
	FAILS(st_ar_member_next(empty), ST_E_ARCHIVE_EMPTY);
	st_sym_t sym = external(plain, "sample_entry");
	FAILS(st_ar_member_next(plain), ST_E_NOT_ARCHIVE);
	CHECK_EQ(external(plain, "sample_entry"), sym);
	GIVES(st_is_obj_archive(plain, &is_archive), is_archive, False);
	SUCCEEDS(st_obj_close(empty));
	SUCCEEDS(st_obj_close(plain));
}

static void test_many_open_at_once(void)
{
	enum { COUNT = 100 };
	st_obj_t *objs[COUNT];
	st_sym_t syms[COUNT];
	unsigned long value;
	for (int i = 0; i < COUNT; i++)
		syms[i] = external(objs[i] = open_object(OTHER_OBJECT), "main");
	for (int i = 0; i < COUNT; i++) {
		SUCCEEDS(st_sym_value(objs[i], syms[i], &value));
		FAILS(st_sym_value(objs[i], syms[(i + 1) % COUNT], &value), ST_E_SYM_RANGE);
		SUCCEEDS(st_obj_close(objs[i]));
	}
}

int main(void)
{
	test_bad_files();
	test_path_is_bytes();
	test_classifying();
	test_archive();
	test_no_members();
	test_many_open_at_once();
	return check_summary();
}
