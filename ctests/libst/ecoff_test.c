/* What libst tells of Tru64 objects. testdata/ecoff/README.md has the expected values. */
#include <coff_dyn.h>

#include "st_check.h"

#define TEXT 0x120000800UL

static st_obj_t *obj;

static void test_object(void)
{
	FILHDR *header;
	char **names, *text;
	int count;
	st_addr_t addr;
	st_dynscn_t entry;
	if (SUCCEEDS(st_obj_filehdr(obj, &header)))
		CHECK(header->f_magic == ALPHAMAGIC && (header->f_flags & F_SHARE_MASK) == F_CALL_SHARED);
	GIVES_STR(st_obj_rpath(obj, &text), text, "/opt/lib:/usr/shlib");
	if (GIVES(st_obj_libnames(obj, &names, &count), count, 2))
		CHECK(strcmp(names[0], "libm.so") == 0 && strcmp(names[1], "libc.so") == 0);
	SUCCEEDS(st_dyn_find_tag(obj, DT_LIBLISTNO, &entry));
	GIVES(st_dyn_value(obj, entry, &addr), addr, 3);
	if (SUCCEEDS(st_obj_mem_addr(obj, 0x140000000, &addr)))
		CHECK_EQ(*(int *)addr, 42);
}

static void test_files(void)
{
	st_file_t file;
	st_proc_t proc;
	st_bool_t stripped;
	unsigned int count;
	char *name, language[16];
	GIVES(st_obj_file_count(obj, &count), count, 7);
	GIVES_STR(st_lang_str(obj, file_of(obj, "solve_"), language, sizeof language), language, "Fortran");
	SUCCEEDS(st_obj_file_next(obj, file_of(obj, "main"), &file));
	GIVES_STR(st_file_name(obj, file, &name), name, "include/types.h");
	GIVES(st_file_proc_count(obj, file, &count), count, 0);
	FAILS_WITH(st_file_proc_start(obj, file, &proc), ST_E_NO_FILE_PROCS, proc, NONE);
	FAILS(st_foreach_proc(obj, file, st_check_proc_line_range, 1, &proc), ST_PROC_END);

	file = file_of(obj, "__start");
	GIVES(st_is_file_locally_stripped(obj, file, &stripped), stripped, True);
	FAILS_WITH(st_file_name(obj, file, &name), ST_E_FILE_STRIPPED, name, NULL);
	FAILS_WITH(st_file_sym_start(obj, file, &proc), ST_E_FILE_STRIPPED, proc, NONE);
}

static void test_procedures(void)
{
	st_proc_t entry = procedure(obj, "resolve_"), proc;
	st_bool_t alternate;
	st_line_t line;
	st_sym_t sym;
	st_addr_t addr;
	char *name;
	GIVES(st_is_alternate_entry(obj, entry, &alternate), alternate, True);
	GIVES(st_proc_start_line(obj, entry, &line), line, 6);
	FAILS_WITH(st_proc_end_line(obj, entry, &line), ST_E_ALTERNATE, line, 0);
	GIVES(st_outer_proc_end_line(obj, entry, &line), line, 9);
	FAILS(st_check_proc_line_range(obj, entry, 7, &proc), ST_FOREACH_CONTINUE);
	GIVES(st_addr_to_proc(obj, TEXT + 0x94, &proc), proc, entry);
	GIVES(st_proc_end_line(obj, procedure(obj, "inner_"), &line), line, 26);
	GIVES(st_outer_proc_end_line(obj, procedure(obj, "inner_"), &line), line, 30);
	GIVES(st_proc_sorted_next(obj, entry, &proc), proc, procedure(obj, "inner_"));

	SUCCEEDS(st_addr_to_proc(obj, TEXT + 0x1f0, &proc));
	FAILS_WITH(st_proc_name(obj, proc, &name), ST_E_NO_PROC_SYM, name, NULL);
	FAILS_WITH(st_proc_sym(obj, proc, &sym), ST_E_NO_PROC_SYM, sym, NONE);
	GIVES(st_proc_sorted_next(obj, proc, &entry), entry, procedure(obj, "Shape::unused"));
	GIVES(st_proc_addr(obj, entry, &addr), addr, addressNil);

	GIVES(st_addr_to_line(obj, TEXT + 12, &line), line, 312);
	FAILS_WITH(st_addr_to_line(obj, TEXT + 0x50, &line), ST_E_ADDR_LINE, line, 0);
	FAILS_WITH(st_addr_to_line(obj, TEXT + 0x1e0, &line), ST_E_NO_LINES, line, 0);
}

static void test_scopes(void)
{
	st_sym_t where = local(obj, "where"), block, proc, end, sym;
	unsigned long value;
	unsigned int type;
	int offset;
	SUCCEEDS(st_sym_to_outer_scope_sym(obj, where, &block));
	GIVES(st_sym_type(obj, block, &type), type, stBlock);
	GIVES(st_sym_to_outer_scope_sym(obj, block, &proc), proc, local(obj, "main"));
	SUCCEEDS(st_obj_lsym_next(obj, where, &end));
	GIVES(st_end_sym(obj, block, &sym), sym, end);
	SUCCEEDS(st_obj_lsym_next(obj, end, &end));
	GIVES(st_proc_end_sym(obj, where, &sym), sym, end);
	GIVES(st_proc_end_sym(obj, external(obj, "main"), &sym), sym, end);
	FAILS_WITH(st_proc_end_sym(obj, local(obj, "greeting"), &sym), ST_E_SYM_OUTER, sym, NONE);

	char *name = NULL;
	SUCCEEDS(st_sym_name(obj, block, &name));
	CHECK(name && *name == '\0');
	GIVES(st_sym_value(obj, where, &value), value, -72);
	GIVES(st_sym_size(obj, where, &value), value, 24);
	FAILS_WITH(st_sym_size(obj, external(obj, "untyped"), &value), ST_E_SYM_TYPE, value, 0);

	proc = procedure(obj, "main");
	GIVES(st_frame_offset_to_sym(obj, proc, 32, &sym, &offset), sym, where);
	CHECK_EQ(offset, 8);
	FAILS_WITH(st_frame_offset_to_sym(obj, proc, -1, &sym, &offset), ST_E_INVALID_FRAME_OFFSET, sym, NONE);
	FAILS_WITH(st_frame_offset_to_sym(obj, proc, 0, &sym, &offset), ST_E_FRAME_OFFSET, offset, 0);
	FAILS_WITH(st_frame_offset_to_sym(obj, proc, 4096, &sym, &offset), ST_E_FRAME_OFFSET_RANGE, sym, NONE);
}

static void test_optimization_symbols(void)
{
	st_pt_t table, again;
	st_pp_t part, first;
	st_ppod_t entry;
	st_bool_t has;
	unsigned int length;
	void *data;
	GIVES(st_obj_proc_has_ppod(obj, procedure(obj, "helper"), &has), has, True);
	GIVES(st_obj_proc_has_ppod(obj, procedure(obj, "main"), &has), has, False);
	SUCCEEDS(st_obj_pt(obj, &table));
	GIVES(st_obj_pt_setup(obj, &again), again, table);
	SUCCEEDS(st_pt_start(table, &first));
	GIVES(st_obj_proc_pp(obj, procedure(obj, "helper"), &part), part, first);
	SUCCEEDS(st_pp_find_tag(part, PPODE_PROFILE_INFO, &entry));
	if (GIVES(st_ppod_data(part, entry, &length, &data), length, 0))
		CHECK_EQ(*(unsigned long *)data, 77);

	SUCCEEDS(st_obj_proc_pp(obj, procedure(obj, "main"), &part));
	SUCCEEDS(st_pp_add(part, PPODE_SPLIT, 0, NULL));
	GIVES(st_obj_proc_has_ppod(obj, procedure(obj, "main"), &has), has, True);
	SUCCEEDS(st_pt_cleanup(table));
	GIVES(st_obj_proc_has_ppod(obj, procedure(obj, "main"), &has), has, False);
}

static void test_comment_outlives_object(void)
{
	st_cmscn_t section;
	st_cm_sscn_t subsection;
	unsigned int length;
	void *data;
	SUCCEEDS(st_obj_cm_setup(obj, &section));
	SUCCEEDS(st_obj_close(obj));
	SUCCEEDS(st_cm_find_sscn(section, CM_TOOLVER, &subsection));
	SUCCEEDS(st_cm_del_entry(section, subsection, "cc"));
	if (SUCCEEDS(st_cm_data(section, subsection, &length, &data)))
		CHECK(length == 22 && memcmp(data, "ld\0\x01\x05\0\0\0\0\0\0linker 5.1", 22) == 0);
	SUCCEEDS(st_cm_cleanup(section));
}

static void test_other_shapes(void)
{
	st_object_type_t type;
	unsigned long handle;
	unsigned int count;
	GIVES(st_object_type(ECOFF "nmagic", &type), type, ST_NMAGIC);
	GIVES(st_object_type(ECOFF "compressed", &type), type, ST_ZMAGIC);
	FAILS_WITH(st_obj_open(&obj, ECOFF "future-object", 0), ST_E_MAJ_OBJ_VER, obj, NULL);
	FAILS_WITH(st_obj_open(&obj, ECOFF "future-symbols", 0), ST_E_MAJ_SYM_VER, obj, NULL);
	SUCCEEDS(st_obj_open(&obj, ECOFF "ancient", ST_FORCE));
	FAILS_WITH(st_obj_cm_setup(obj, &handle), ST_E_CM_VER, handle, NONE);
	st_obj_close(obj);

	obj = open_object(ECOFF "locally-stripped");
	FAILS_WITH(st_obj_lsym_start(obj, &handle), ST_E_OBJ_LSTRIPPED, handle, NONE);
	GIVES(st_obj_lsym_count(obj, &count), count, 0);
	st_obj_close(obj);

	obj = open_object(ECOFF "stripped");
	FAILS_WITH(st_obj_esym_start(obj, &handle), ST_E_SYMBOL_TABLE, handle, NONE);
	FAILS_WITH(st_obj_pt(obj, &handle), ST_E_SYMBOL_TABLE, handle, NONE);
	st_obj_close(obj);
}

static void test_member_takes_its_table_along(void)
{
	st_pp_t part;
	obj = open_object("testdata/archive/tru64.a");
	SUCCEEDS(st_ar_member_next(obj));
	SUCCEEDS(st_obj_proc_pp(obj, procedure(obj, "helper"), &part));
	FAILS(st_ar_member_next(obj), ST_E_FILE);
	FAILS(st_pp_add(part, PPODE_SPLIT, 0, NULL), ST_E_PPODE_RANGE);
	st_obj_close(obj);
}

int main(void)
{
	const char *const programs[] = {ECOFF "program", ECOFF "compressed"};
	for (size_t i = 0; i < sizeof programs / sizeof *programs; i++) {
		obj = open_object(programs[i]);
		test_object();
		test_files();
		test_procedures();
		test_scopes();
		test_optimization_symbols();
		test_comment_outlives_object();
	}
	test_other_shapes();
	test_member_takes_its_table_along();
	return check_summary();
}
