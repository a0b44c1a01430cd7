/* Format stamps and tool versions, from a path, an image and a descriptor. */
#include <errno.h>
#include <fcntl.h>

#include "st_check.h"

static void has_stamps(char *path, unsigned short want_obj, unsigned short want_sym)
{
	unsigned short obj_stamp, sym_stamp;
	GIVES(st_get_format_versions(path, &obj_stamp, &sym_stamp), obj_stamp, want_obj);
	CHECK_EQ(sym_stamp, want_sym);
}

static void test_stamps(void)
{
	unsigned short obj_stamp, sym_stamp;
	GIVES(st_get_known_versions(&obj_stamp, &sym_stamp), obj_stamp, 0x030D);
	CHECK_EQ(sym_stamp, 0x030E);
	FAILS_WITH(st_get_known_versions(&obj_stamp, NULL), ST_E_NULL_ARGUMENT, obj_stamp, 0x5a5a);

	has_stamps(ECOFF "program", 0x030D, 0x030E);
	has_stamps(ECOFF "compressed", 0x030D, 0x030E);
	has_stamps(ECOFF "stripped", 0x030D, 0);
	has_stamps(ECOFF "ancient", 0x0900, 0x0900);
	FAILS_WITH(st_get_format_versions(ARCHIVE, &obj_stamp, &sym_stamp), ST_E_ARCHIVE_OP, obj_stamp, 0);
	FAILS_WITH(st_get_format_versions(ECOFF "missing", &obj_stamp, &sym_stamp), ENOENT, sym_stamp, 0);

	size_t size;
	char *plain = read_file(ECOFF "future-symbols", &size), *compressed = read_file(ECOFF "compressed", &size);
	GIVES(st_mem_get_format_versions(plain, &obj_stamp, &sym_stamp), sym_stamp, 0x0401);
	FAILS_WITH(st_mem_get_format_versions(compressed, &obj_stamp, &sym_stamp), ST_E_COMPRESSED_OP, obj_stamp, 0);
	FAILS_WITH(st_mem_get_format_versions(NULL, &obj_stamp, &sym_stamp), ST_E_NULL_ARGUMENT, obj_stamp, 0);
	free(plain);
	free(compressed);
}

static unsigned long number;
static char *text;

static void found_linker(void)
{
	CHECK_EQ(number, 0x501);
	CHECK_STR(text, "linker 5.1");
	free(text);
}

static void test_tools_by_path(void)
{
	SUCCEEDS(st_get_version_byname(ECOFF "compressed", "ld", &number, &text));
	found_linker();
	FAILS_WITH(st_get_version_byname(ECOFF "program", "as", &number, &text), ST_E_INVALID_TAG, number, NULL_TOOLVER);
	FAILS_WITH(st_get_version_byname(ECOFF "nmagic", "ld", &number, &text), ST_E_NO_COMMENT_SECTION, text, NULL);
	FAILS(st_get_version_byname(LIBRARY, "ld", &number, &text), ST_E_NO_COMMENT_SECTION);
	FAILS(st_get_version_byname(ARCHIVE, "ld", &number, &text), ST_E_ARCHIVE_OP);
	FAILS(st_get_version_byname(ECOFF "program", NULL, &number, &text), ST_E_NULL_ARGUMENT);
}

static void test_tools_in_images(void)
{
	enum { BEFORE = 4099 };
	size_t size;
	char *image = read_file(ECOFF "program", &size);
	SUCCEEDS(st_mem_get_version_byname(image, size, "ld", &number, &text));
	found_linker();
	FAILS_WITH(st_mem_get_version_byname(image, 30, "ld", &number, &text), ST_E_OBJECT_INVALID, text, NULL);

	char *embedded = calloc(1, BEFORE + size);
	memcpy(embedded + BEFORE, image, size);
	int fd = open(write_file("embedded", embedded, BEFORE + size), O_RDONLY);
	lseek(fd, 7, SEEK_SET);
	SUCCEEDS(st_fd_get_version_byname(fd, BEFORE, "ld", &number, &text));
	found_linker();
	CHECK_EQ(lseek(fd, 0, SEEK_CUR), 7);
	FAILS_WITH(st_fd_get_version_byname(fd, 0, "ld", &number, &text), ST_E_FILE, number, NULL_TOOLVER);
	FAILS(st_fd_get_version_byname(fd, 1L << 40, "ld", &number, &text), ST_E_FILE);
	FAILS(st_fd_get_version_byname(fd, -1, "ld", &number, &text), EINVAL);
	close(fd);
	FAILS(st_fd_get_version_byname(-1, 0, "ld", &number, &text), EBADF);
	free(embedded);
	free(image);
}

int main(void)
{
	test_stamps();
	test_tools_by_path();
	test_tools_in_images();
	return check_summary();
}
