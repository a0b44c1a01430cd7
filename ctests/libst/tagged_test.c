/* Comment sections and optimization tables made from the caller's own bytes. */
#include "st_check.h"

#define USER_TAG (CM_LOUSER + 1)

static const struct {
	CMHDR headers[4];
	char ident[16];
} comment = {{{CM_CMSTAMP, 0, CM_VERSION}, {CM_IDENT, 8, 64}, {CM_TAGDESC, 0, 0x1210000000fUL}, {CM_END, 0, 0}},
	     "one\0two"};

static st_cmscn_t set_up_comment(void)
{
	st_cmscn_t section;
	void *copy = memcpy(malloc(sizeof comment), &comment, sizeof comment);
	SUCCEEDS(st_cm_setup(copy, sizeof comment, &section));
	free(memset(copy, JUNK, sizeof comment));
	return section;
}

static void holds(st_cmscn_t section, unsigned int tag, const void *want, unsigned int want_length)
{
	st_cm_sscn_t subsection;
	unsigned int length;
	void *data;
	SUCCEEDS(st_cm_find_sscn(section, tag, &subsection));
	if (SUCCEEDS(st_cm_data(section, subsection, &length, &data)) && CHECK_EQ(length, want_length))
		CHECK(memcmp(data, want, length ? length : 8) == 0);
}

static void test_reading_comments(void)
{
	st_cmscn_t section = set_up_comment();
	st_cm_sscn_t subsection;
	unsigned int tag;
	SUCCEEDS(st_cm_start(section, &subsection));
	GIVES(st_cm_tag(section, subsection, &tag), tag, CM_CMSTAMP);
	SUCCEEDS(st_cm_next(section, subsection, &subsection));
	GIVES(st_cm_tag(section, subsection, &tag), tag, CM_IDENT);
	SUCCEEDS(st_cm_next(section, subsection, &subsection));
	FAILS(st_cm_next(section, subsection, &subsection), ST_E_CM_RANGE);
	CHECK_EQ(subsection, NO_ENTRY);
	FAILS_WITH(st_cm_tag(section, subsection, &tag), ST_E_CM_RANGE, tag, 0);
	FAILS_WITH(st_cm_find_sscn(section, CM_END, &subsection), ST_E_INVALID_TAG, subsection, NO_ENTRY);
	holds(section, CM_IDENT, "one\0two", 8);
	holds(section, CM_TAGDESC, &comment.headers[2].cm_val, 0);

	PRINTS(st_cm_print(section, False),
	       "CM_CMSTAMP: length 0, value 0x0\nCM_IDENT: length 8\nCM_TAGDESC: length 0, value 0x1210000000f\n");
	PRINTS(st_cm_print_one(section, CM_IDENT, True),
	       "CM_IDENT: length 8\n    flags: strip KEEP, combine APPEND, modify COPY\n    \"one\"\n    \"two\"\n");
	FAILS(st_cm_print_one(section, CM_TOOLVER, True), ST_E_INVALID_TAG);

	void *data;
	long size;
	GIVES(st_cm_layout(section, &data, &size), size, sizeof comment);
	SUCCEEDS(st_cm_cleanup(section));
	CHECK(memcmp(data, &comment, sizeof comment) == 0);
	free(data);

	FAILS(st_cm_cleanup(section), ST_E_CM_RANGE);
	FAILS(st_cm_print(section, True), ST_E_CM_RANGE);
	FAILS_WITH(st_cm_start(section, &subsection), ST_E_CM_RANGE, subsection, NO_ENTRY);
	FAILS_WITH(st_cm_layout(section, &data, &size), ST_E_CM_RANGE, data, NULL);
	FAILS_WITH(st_cm_data(0, 0, &tag, &data), ST_E_CM_RANGE, data, NULL);
	FAILS_WITH(st_cm_setup((void *)&comment, 48, &section), ST_E_CM_DATA, section, NONE);
	FAILS_WITH(st_cm_setup((void *)&comment, 70, &section), ST_E_COMMENT_SECTION, section, NONE);
	FAILS_WITH(st_cm_setup((void *)&comment.headers[1], 64, &section), ST_E_CM_VER, section, NONE);
	FAILS_WITH(st_cm_setup(NULL, 16, &section), ST_E_NULL_ARGUMENT, section, NONE);
}

static void test_editing_comments(void)
{
	st_cmscn_t section;
	st_cm_sscn_t stamp, user, ident;
	unsigned int tag;
	SUCCEEDS(st_cm_setup(NULL, 0, &section));
	SUCCEEDS(st_cm_start(section, &stamp));
	SUCCEEDS(st_cm_add(section, USER_TAG, 0, "12345678"));
	SUCCEEDS(st_cm_add(section, USER_TAG + 1, 0, NULL));
	SUCCEEDS(st_cm_add(section, CM_IDENT, 6, "a\0b\0c"));
	holds(section, USER_TAG, "12345678", 0);
	holds(section, USER_TAG + 1, (char[8]){0}, 0);
	st_cm_find_sscn(section, USER_TAG, &user);
	st_cm_find_sscn(section, CM_IDENT, &ident);
	SUCCEEDS(st_cm_append(section, user, 1, "9"));
	holds(section, USER_TAG, "123456789", 9);

	FAILS(st_cm_add(section, USER_TAG, 1, "x"), ST_E_CM_OPERATION);
	FAILS(st_cm_add(section, CM_END, 1, "x"), ST_E_CM_OPERATION);
	FAILS(st_cm_add(section, CM_TAGDESC, 3, "xyz"), ST_E_COMMENT_SECTION);
	FAILS(st_cm_add(section, CM_STRSPACE, 1, NULL), ST_E_NULL_ARGUMENT);
	FAILS(st_cm_append(section, stamp, 1, "x"), ST_E_CM_OPERATION);
	FAILS(st_cm_delete(section, stamp), ST_E_CM_OPERATION);
	FAILS(st_cm_del_entry(section, user, "1"), ST_E_CM_OPERATION);

	SUCCEEDS(st_cm_delete(section, user));
	FAILS(st_cm_delete(section, user), ST_E_CM_RANGE);
	GIVES(st_cm_tag(section, ident, &tag), tag, CM_IDENT);
	SUCCEEDS(st_cm_del_entry(section, ident, "b"));
	holds(section, CM_IDENT, "a\0c", 4);
	FAILS(st_cm_del_entry(section, ident, "b"), ST_E_CM_DATA);
	SUCCEEDS(st_cm_del_entry(section, ident, "a"));
	SUCCEEDS(st_cm_del_entry(section, ident, "c"));
	FAILS(st_cm_find_sscn(section, CM_IDENT, &ident), ST_E_INVALID_TAG);
	SUCCEEDS(st_cm_cleanup(section));
}

static void has_flags(st_cmscn_t section, unsigned int tag, cmfs_t strip, cmfc_t combine, cmfm_t modify,
		      st_bool_t want_default)
{
	cm_flags_t flags, want;
	st_bool_t is_default;
	CMF_SET_FLAGS(want, strip, combine, modify);
	GIVES(st_cm_get_flags(section, tag, &flags, &is_default), is_default, want_default);
	CHECK(CMF_SAME_FLAGS(flags, want));
}

static void test_comment_flags(void)
{
	st_cmscn_t section = set_up_comment();
	has_flags(section, CM_LINKERDEF, CMFS_STRIP, CMFC_ERROR, CMFM_DELETE, False);
	has_flags(section, CM_TOOLVER, CMFS_KEEP, CMFC_CHOOSE, CMFM_COPY, True);
	has_flags(section, CM_COMPACT_RLC, CMFS_STRIP, CMFC_DELETE, CMFM_DELETE, True);
	has_flags(section, USER_TAG, CMFS_KEEP, CMFC_APPEND, CMFM_COPY, True);

	cm_flags_t flags, found;
	st_cm_sscn_t subsection;
	st_bool_t is_default;
	memset(&flags, 0xff, sizeof flags);
	FAILS(st_cm_set_flags(section, CM_IDENT, flags), ST_E_CM_FLAGS);
	CMF_SET_FLAGS(flags, CMFS_LSTRIP, CMFC_ERRMULT, CMFM_ERROR);
	FAILS(st_cm_set_flags(section, CM_CMSTAMP, flags), ST_E_CM_OPERATION);
	SUCCEEDS(st_cm_set_flags(section, CM_IDENT, flags));
	SUCCEEDS(st_cm_set_flags(section, CM_LINKERDEF, flags));
	holds(section, CM_TAGDESC, (unsigned int[]){CM_LINKERDEF, 0x21a, CM_IDENT, 0x21a}, 16);
	st_cm_find_sscn(section, CM_IDENT, &subsection);
	SUCCEEDS(st_cm_flags(section, subsection, &found));
	CHECK(CMF_SAME_FLAGS(found, flags));

	st_cm_find_sscn(section, CM_TAGDESC, &subsection);
	SUCCEEDS(st_cm_del_entry(section, subsection, &(unsigned int){CM_IDENT}));
	has_flags(section, CM_IDENT, CMFS_KEEP, CMFC_APPEND, CMFM_COPY, True);
	FAILS(st_cm_flags(section, NO_ENTRY, &found), ST_E_CM_RANGE);
	CHECK(!CMFS_FLAG(found) && !CMFC_FLAG(found) && !CMFM_FLAG(found));
	FAILS_WITH(st_cm_get_flags(NONE, CM_IDENT, &found, &is_default), ST_E_CM_RANGE, is_default, False);
	st_cm_cleanup(section);
}

/* Descriptors as arrays of int, and the fields that place optimization symbols */
typedef int file_descriptor[24], proc_descriptor[16];
enum { IOPT_BASE = 14, COPT = 15, CPD = 17, IOPT = 8 };

static const struct {
	CMHDR headers[3];
	char data[16];
} entries = {{{PPODE_STAMP, 0, PPOD_VERSION}, {PPODE_EXT_SRC, 2, 48}, {PPODE_END, 0, 0}}, "\x04\x30"};

/* One file with two procedures, of which the second has entries. */
static st_pt_t set_up_table(void)
{
	file_descriptor file = {[COPT] = sizeof entries, [CPD] = 2};
	proc_descriptor procs[] = {{[IOPT] = -1}, {[IOPT] = 0}};
	st_pt_t table;
	FAILS_WITH(st_pt_setup(file, sizeof file - 1, procs, sizeof procs, NULL, 0, &table), ST_E_PPODE_DATA, table, NONE);
	SUCCEEDS(st_pt_setup(file, sizeof file, procs, sizeof procs, (void *)&entries, sizeof entries, &table));
	return table;
}

static void test_reading_tables(void)
{
	st_pt_t table = set_up_table(), other = set_up_table();
	st_pp_t part, found;
	st_ppod_t entry, source;
	st_bool_t has;
	unsigned int number;
	void *data;
	GIVES(st_proc_has_ppod(table, 0, &has), has, False);
	GIVES(st_proc_has_ppod(table, 1, &has), has, True);
	FAILS_WITH(st_proc_has_ppod(table, 2, &has), ST_E_PROC_RANGE, has, False);
	SUCCEEDS(st_pt_start(table, &part));
	GIVES(st_proc_pp(table, 1, &found), found, part);
	FAILS_WITH(st_proc_pp(table, -1, &found), ST_E_PROC_RANGE, found, NONE);
	FAILS_WITH(st_pt_next(table, part, &found), ST_E_PPODE_RANGE, found, NONE);
	st_proc_pp(other, 0, &found);
	FAILS(st_pt_next(table, found, &found), ST_E_PPODE_RANGE);

	SUCCEEDS(st_pp_start(part, &entry));
	GIVES(st_ppod_tag(part, entry, &number), number, PPODE_STAMP);
	SUCCEEDS(st_pp_find_tag(part, PPODE_EXT_SRC, &source));
	SUCCEEDS(st_pp_next(part, entry, &entry));
	CHECK_EQ(entry, source);
	if (GIVES(st_ppod_data(part, source, &number, &data), number, 2))
		CHECK(memcmp(data, "\x04\x30", 2) == 0);
	FAILS_WITH(st_pp_next(part, source, &entry), ST_E_PPODE_RANGE, entry, NO_ENTRY);
	FAILS_WITH(st_pp_find_tag(part, PPODE_END, &entry), ST_E_INVALID_TAG, entry, NO_ENTRY);
	FAILS_WITH(st_ppod_tag(part, entry, &number), ST_E_PPODE_RANGE, number, 0);
	FAILS_WITH(st_ppod_data(part, entry, &number, &data), ST_E_PPODE_RANGE, data, NULL);
	PRINTS(st_pp_print(part), "PPODE_STAMP: length 0, value 0x1\nPPODE_EXT_SRC: length 2\n    04 30\n");
	PRINTS(st_ppod_print(part, source), "PPODE_EXT_SRC: length 2\n    04 30\n");
	FAILS(st_ppod_print(part, entry), ST_E_PPODE_RANGE);

	SUCCEEDS(st_pt_cleanup(table));
	FAILS(st_pt_cleanup(table), ST_E_PPODE_RANGE);
	FAILS(st_pp_print(part), ST_E_PPODE_RANGE);
	FAILS_WITH(st_pp_start(part, &entry), ST_E_PPODE_RANGE, entry, NO_ENTRY);
	FAILS_WITH(st_pt_start(table, &part), ST_E_PPODE_RANGE, part, NONE);
	st_pt_cleanup(other);
}

static void test_editing_tables(void)
{
	st_pt_t table = set_up_table();
	st_pp_t part, next;
	st_ppod_t stamp, entry;
	SUCCEEDS(st_proc_pp(table, 0, &part));
	SUCCEEDS(st_pp_start(part, &stamp));
	SUCCEEDS(st_pp_add(part, PPODE_SPLIT, 0, NULL));
	SUCCEEDS(st_pp_add(part, PPODE_EXT_SRC, 1, "\x04"));
	st_pp_find_tag(part, PPODE_EXT_SRC, &entry);
	SUCCEEDS(st_pp_append(part, entry, 1, "\x30"));
	st_pp_find_tag(part, PPODE_SPLIT, &entry);
	SUCCEEDS(st_pp_delete(part, entry));
	FAILS(st_pp_add(part, PPODE_EXT_SRC, 1, "x"), ST_E_PPODE_OPERATION);
	FAILS(st_pp_append(part, entry, 1, "x"), ST_E_PPODE_RANGE);
	FAILS(st_pp_delete(part, stamp), ST_E_PPODE_OPERATION);
	GIVES(st_pt_start(table, &next), next, part);
	SUCCEEDS(st_pt_next(table, part, &next));

	void *files, *procs, *opts;
	unsigned long files_size, procs_size, opts_size;
	require(!SUCCEEDS(st_pt_layout(table, &files, &files_size, &procs, &procs_size, &opts, &opts_size)), "layout");
	st_pt_cleanup(table);
	file_descriptor want_file = {[IOPT_BASE] = 0, [COPT] = 2 * sizeof entries, [CPD] = 2};
	proc_descriptor want_procs[] = {{[IOPT] = 0}, {[IOPT] = sizeof entries}};
	CHECK(files_size == sizeof want_file && memcmp(files, want_file, files_size) == 0);
	CHECK(procs_size == sizeof want_procs && memcmp(procs, want_procs, procs_size) == 0);
	CHECK(opts_size == 2 * sizeof entries && memcmp(opts, &entries, sizeof entries) == 0 &&
	      memcmp((char *)opts + sizeof entries, &entries, sizeof entries) == 0);
	free(files);
	free(procs);
	free(opts);
	FAILS_WITH(st_pt_layout(table, &files, &files_size, &procs, &procs_size, &opts, &opts_size), ST_E_PPODE_RANGE,
		   opts, NULL);
}

static void test_elf_has_neither(void)
{
	st_obj_t *obj = open_object(LIBRARY);
	unsigned long table, handle;
	st_bool_t has;
	FAILS_WITH(st_obj_cm_setup(obj, &handle), ST_E_NO_COMMENT_SECTION, handle, NONE);
	SUCCEEDS(st_obj_pt_setup(obj, &table));
	FAILS_WITH(st_pt_start(table, &handle), ST_E_PPODE_RANGE, handle, NONE);
	GIVES(st_obj_proc_has_ppod(obj, procedure(obj, "main"), &has), has, False);
	FAILS_WITH(st_obj_proc_pp(obj, procedure(obj, "main"), &handle), ST_E_PPODE_RANGE, handle, NONE);
	st_obj_close(obj);
	FAILS(st_pt_cleanup(table), ST_E_PPODE_RANGE);
}

int main(void)
{
	test_reading_comments();
	test_editing_comments();
	test_comment_flags();
	test_reading_tables();
	test_editing_tables();
	test_elf_has_neither();
	return check_summary();
}
