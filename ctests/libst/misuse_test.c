/* Every call on an object, given NULL, a closed or made-up object, and handles that are not its own. */
#include "st_check.h"

/* A dead object gives a status and the failure value. A NULL object or output changes nothing. */
#define REJECTS_OBJECT(function, Output, failure, ...)                                            \
	do {                                                                                      \
		__typeof__(Output) output, junk;                                                       \
		memset(&junk, JUNK, sizeof junk);                                                 \
		FAILS_WITH(function(dead, ##__VA_ARGS__, &output), ST_E_INVALID_OBJ, output, failure); \
		FAILS_WITH(function(NULL, ##__VA_ARGS__, &output), ST_E_NULL_ARGUMENT, output, junk);  \
		FAILS(function(live, ##__VA_ARGS__, NULL), ST_E_NULL_ARGUMENT);                   \
	} while (0)

#define REJECTS_HANDLE(function, Output, failure, status)                                 \
	do {                                                                              \
		REJECTS_OBJECT(function, Output, failure, handle);                        \
		Output result;                                                            \
		FAILS_WITH(function(live, handle, &result), status, result, failure);     \
	} while (0)

static st_obj_t *live, *dead;

static st_status_t never_called(st_obj_t *obj, st_proc_t proc, st_any_t data, st_any_t *result)
{
	(void)obj, (void)proc, (void)data, (void)result;
	abort();
}

static void test_objects(void)
{
	REJECTS_OBJECT(st_is_obj_archive, st_bool_t, False);
	REJECTS_OBJECT(st_is_obj_shared, st_bool_t, False);
	REJECTS_OBJECT(st_is_obj_call_shared, st_bool_t, False);
	REJECTS_OBJECT(st_is_obj_stripped, st_bool_t, False);
	REJECTS_OBJECT(st_obj_name, char *, NULL);
	REJECTS_OBJECT(st_obj_path, char *, NULL);
	REJECTS_OBJECT(st_obj_soname, char *, NULL);
	REJECTS_OBJECT(st_obj_rpath, char *, NULL);
	REJECTS_OBJECT(st_obj_text_start, st_addr_t, 0);
	REJECTS_OBJECT(st_obj_text_size, unsigned long, 0);
	REJECTS_OBJECT(st_obj_data_start, st_addr_t, 0);
	REJECTS_OBJECT(st_obj_data_size, unsigned long, 0);
	REJECTS_OBJECT(st_obj_bss_start, st_addr_t, 0);
	REJECTS_OBJECT(st_obj_bss_size, unsigned long, 0);
	REJECTS_OBJECT(st_obj_mem_addr, st_addr_t, 0, 0);
	REJECTS_OBJECT(st_obj_filehdr, FILHDR *, NULL);
	REJECTS_OBJECT(st_obj_file_start, st_file_t, NONE);
	REJECTS_OBJECT(st_obj_file_count, unsigned int, 0);
	REJECTS_OBJECT(st_obj_proc_start, st_proc_t, NONE);
	REJECTS_OBJECT(st_obj_proc_count, unsigned int, 0);
	REJECTS_OBJECT(st_proc_sorted_start, st_proc_t, NONE);
	REJECTS_OBJECT(st_obj_sym_start, st_sym_t, NONE);
	REJECTS_OBJECT(st_obj_sym_count, unsigned int, 0);
	REJECTS_OBJECT(st_obj_lsym_start, st_sym_t, NONE);
	REJECTS_OBJECT(st_obj_lsym_count, unsigned int, 0);
	REJECTS_OBJECT(st_obj_esym_start, st_sym_t, NONE);
	REJECTS_OBJECT(st_obj_esym_count, unsigned int, 0);
	REJECTS_OBJECT(st_get_mangled_name_flag, unsigned int, 0);
	REJECTS_OBJECT(st_external_name_sym, st_sym_t, NONE, "main");
	REJECTS_OBJECT(st_addr_to_proc, st_proc_t, NONE, 0);
	REJECTS_OBJECT(st_addr_to_file, st_file_t, NONE, 0);
	REJECTS_OBJECT(st_addr_to_line, st_line_t, 0, 0);
	REJECTS_OBJECT(st_check_proc_line_range, st_proc_t, NONE, 0, 0);
	REJECTS_OBJECT(st_file_proc_next, st_proc_t, NONE, 0, 0);
	REJECTS_OBJECT(st_dyn_start, st_dynscn_t, NONE);
	REJECTS_OBJECT(st_dyn_count, unsigned int, 0);
	REJECTS_OBJECT(st_dyn_find_tag, st_dynscn_t, NONE, 1);
	REJECTS_OBJECT(st_obj_cm_setup, st_cmscn_t, NONE);
	REJECTS_OBJECT(st_obj_pt_setup, st_pt_t, NONE);
	REJECTS_OBJECT(st_obj_pt, st_pt_t, NONE);

	st_sym_t sym;
	char **names, buffer[8];
	int offset;
	REJECTS_OBJECT(st_obj_libnames, int, 0, &names);
	REJECTS_OBJECT(st_addr_to_sym, int, 0, 0, &sym);
	REJECTS_OBJECT(st_data_addr_to_sym, int, 0, 0, &sym);
	REJECTS_OBJECT((st_text_addr_to_sym), st_sym_t, NONE, 0, &offset);
	REJECTS_OBJECT(st_frame_offset_to_sym, int, 0, 0, 0, &sym);
	REJECTS_OBJECT(st_sym_name_copy, int, 0, 0, buffer, sizeof buffer);
	FAILS_WITH(st_addr_to_sym(live, 0, NULL, &offset), ST_E_NULL_ARGUMENT, offset, 0x5a5a5a5a);
	FAILS_WITH(st_lang_str(dead, 0, buffer, sizeof buffer), ST_E_INVALID_OBJ, buffer[0], 0);
	FAILS_WITH(st_type_str(dead, 0, buffer, sizeof buffer), ST_E_INVALID_OBJ, buffer[0], 0);
	FAILS_WITH(st_class_str(NULL, 0, buffer, sizeof buffer), ST_E_NULL_ARGUMENT, buffer[0], JUNK);
	FAILS(st_obj_close(dead), ST_E_INVALID_OBJ);
	FAILS(st_obj_close(NULL), ST_E_NULL_ARGUMENT);
	FAILS(st_obj_open(NULL, LIBRARY, 0), ST_E_NULL_ARGUMENT);
	FAILS(st_ar_member_next(dead), ST_E_INVALID_OBJ);
	FAILS(st_proc_sort(dead), ST_E_INVALID_OBJ);
	FAILS(st_set_mangled_name_flag(dead, 0), ST_E_INVALID_OBJ);
	FAILS(st_foreach_proc(dead, 0, never_called, 0, NULL), ST_E_INVALID_OBJ);
	FAILS(st_foreach_obj_proc(NULL, never_called, 0, NULL), ST_E_NULL_ARGUMENT);
	FAILS(st_foreach_obj_proc_sorted(dead, never_called, 0, NULL), ST_E_INVALID_OBJ);
}

static void test_not_a_file(unsigned long handle)
{
	REJECTS_HANDLE(st_obj_file_next, st_file_t, NONE, ST_E_FILE_RANGE);
	REJECTS_HANDLE(st_file_lang, unsigned int, 0, ST_E_FILE_RANGE);
	REJECTS_HANDLE(st_file_name, char *, NULL, ST_E_FILE_RANGE);
	REJECTS_HANDLE(st_is_file_locally_stripped, st_bool_t, False, ST_E_FILE_RANGE);
	REJECTS_HANDLE(st_file_proc_start, st_proc_t, NONE, ST_E_FILE_RANGE);
	REJECTS_HANDLE(st_file_proc_count, unsigned int, 0, ST_E_FILE_RANGE);
	REJECTS_HANDLE(st_file_sym_start, st_sym_t, NONE, ST_E_FILE_RANGE);
}

static void test_not_a_procedure(unsigned long handle)
{
	REJECTS_HANDLE(st_obj_proc_next, st_proc_t, NONE, ST_E_PROC_RANGE);
	REJECTS_HANDLE(st_proc_sorted_next, st_proc_t, NONE, ST_E_PROC_RANGE);
	REJECTS_HANDLE(st_proc_addr, st_addr_t, 0, ST_E_PROC_RANGE);
	REJECTS_HANDLE(st_proc_sym, st_sym_t, NONE, ST_E_PROC_RANGE);
	REJECTS_HANDLE(st_proc_name, char *, NULL, ST_E_PROC_RANGE);
	REJECTS_HANDLE(st_proc_to_file, st_file_t, NONE, ST_E_PROC_RANGE);
	REJECTS_HANDLE(st_is_alternate_entry, st_bool_t, False, ST_E_PROC_RANGE);
	REJECTS_HANDLE(st_proc_start_line, st_line_t, 0, ST_E_PROC_RANGE);
	REJECTS_HANDLE(st_proc_end_line, st_line_t, 0, ST_E_PROC_RANGE);
	REJECTS_HANDLE(st_outer_proc_end_line, st_line_t, 0, ST_E_PROC_RANGE);
	REJECTS_HANDLE(st_obj_proc_has_ppod, st_bool_t, False, ST_E_PROC_RANGE);
	REJECTS_HANDLE(st_obj_proc_pp, st_pp_t, NONE, ST_E_PROC_RANGE);
}

static void test_not_a_symbol(unsigned long handle)
{
	REJECTS_HANDLE(st_obj_sym_next, st_sym_t, NONE, ST_E_SYM_RANGE);
	REJECTS_HANDLE(st_obj_lsym_next, st_sym_t, NONE, ST_E_SYM_RANGE);
	REJECTS_HANDLE(st_obj_esym_next, st_sym_t, NONE, ST_E_SYM_RANGE);
	REJECTS_HANDLE(st_sym_value, unsigned long, 0, ST_E_SYM_RANGE);
	REJECTS_HANDLE(st_sym_type, unsigned int, 0, ST_E_SYM_RANGE);
	REJECTS_HANDLE(st_sym_class, unsigned int, 0, ST_E_SYM_RANGE);
	REJECTS_HANDLE(st_sym_size, unsigned long, 0, ST_E_SYM_RANGE);
	REJECTS_HANDLE(st_is_sym_local, st_bool_t, False, ST_E_SYM_RANGE);
	REJECTS_HANDLE(st_is_sym_global, st_bool_t, False, ST_E_SYM_RANGE);
	REJECTS_HANDLE(st_is_sym_weak, st_bool_t, False, ST_E_SYM_RANGE);
	REJECTS_HANDLE(st_sym_to_file, st_file_t, NONE, ST_E_SYM_RANGE);
	REJECTS_HANDLE(st_sym_name, char *, NULL, ST_E_SYM_RANGE);
	REJECTS_HANDLE(st_sym_to_outer_scope_sym, st_sym_t, NONE, ST_E_SYM_RANGE);
	REJECTS_HANDLE(st_end_sym, st_sym_t, NONE, ST_E_SYM_RANGE);
	REJECTS_HANDLE(st_proc_end_sym, st_sym_t, NONE, ST_E_SYM_RANGE);
}

static void test_not_a_dynamic_entry(unsigned long handle)
{
	REJECTS_HANDLE(st_dyn_next, st_dynscn_t, NONE, ST_E_INVALID_DYN);
	REJECTS_HANDLE(st_dyn_tag, unsigned int, 0, ST_E_INVALID_DYN);
	REJECTS_HANDLE(st_dyn_value, unsigned long, 0, ST_E_INVALID_DYN);
	REJECTS_HANDLE(st_dyn_addr, st_addr_t, 0, ST_E_INVALID_DYN);
}

enum { KINDS = 4 };

static void take_handles(st_obj_t *obj, unsigned long handles[KINDS])
{
	handles[0] = file_of(obj, "main");
	handles[1] = procedure(obj, "main");
	handles[2] = external(obj, "main");
	require(st_dyn_start(obj, &handles[3]), "st_dyn_start");
}

int main(void)
{
	/* The live object is opened second, so that it takes whatever the closed one left free. */
	unsigned long stale[KINDS], own[KINDS];
	st_obj_t *closed = open_object(LIBRARY);
	take_handles(closed, stale);
	require(st_obj_close(closed), "st_obj_close");
	take_handles(live = open_object(LIBRARY), own);

	st_obj_t *const dead_objects[] = {(st_obj_t *)1, (st_obj_t *)NONE, (st_obj_t *)own, (st_obj_t *)own[0],
					  (st_obj_t *)((unsigned long)live + 1), closed};
	for (size_t i = 0; i < sizeof dead_objects / sizeof *dead_objects; i++) {
		dead = dead_objects[i];
		test_objects();
	}

	void (*const tests[KINDS])(unsigned long) = {test_not_a_file, test_not_a_procedure, test_not_a_symbol,
						     test_not_a_dynamic_entry};
	for (int kind = 0; kind < KINDS; kind++) {
		const unsigned long wrong[] = {0, 1, NONE, stale[kind], own[(kind + 1) % KINDS], own[kind] + 100000,
					       own[kind] + (1UL << 32), own[kind] + (1UL << 39)};
		for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
			tests[kind](wrong[i]);
	}
	SUCCEEDS(st_obj_close(live));
	return check_summary();
}
