/* The walks over an ELF object, and what they tell of files, procedures and symbols. */
#include <errno.h>
#include <setjmp.h>

#include "st_check.h"

static st_obj_t *obj;

/* Walks as old callers do: by the count, in one variable, and once past the end. */
#define WALKS(start, count, next, end_status)                          \
	do {                                                           \
		unsigned long item;                                    \
		unsigned int total = 0;                                \
		SUCCEEDS(count(obj, &total));                          \
		CHECK(total > 1);                                      \
		SUCCEEDS(start(obj, &item));                           \
		while (total-- > 1)                                    \
			SUCCEEDS(next(obj, item, &item));              \
		FAILS(next(obj, item, &item), end_status);             \
		CHECK_EQ(item, NONE);                                  \
		FAILS(next(obj, item, &item), end_status);             \
	} while (0)

static void test_walks(void)
{
	WALKS(st_obj_file_start, st_obj_file_count, st_obj_file_next, ST_E_FILE_RANGE);
	WALKS(st_obj_proc_start, st_obj_proc_count, st_obj_proc_next, ST_E_PROC_RANGE);
	WALKS(st_proc_sorted_start, st_obj_proc_count, st_proc_sorted_next, ST_E_PROC_RANGE);
	WALKS(st_obj_sym_start, st_obj_sym_count, st_obj_sym_next, ST_E_SYM_RANGE);
	WALKS(st_obj_lsym_start, st_obj_lsym_count, st_obj_lsym_next, ST_E_SYM_RANGE);
	WALKS(st_obj_esym_start, st_obj_esym_count, st_obj_esym_next, ST_E_SYM_RANGE);

	unsigned int locals, externals, all;
	st_sym_t sym;
	st_obj_lsym_count(obj, &locals);
	st_obj_esym_count(obj, &externals);
	GIVES(st_obj_sym_count(obj, &all), all, locals + externals);
	FAILS_WITH(st_obj_lsym_next(obj, external(obj, "sample_entry"), &sym), ST_E_INVALID_SYM, sym, NONE);
	FAILS_WITH(st_obj_esym_next(obj, local(obj, "twice"), &sym), ST_E_INVALID_SYM, sym, NONE);
}

static void test_files(void)
{
	st_file_t file = file_of(obj, "other_value");
	st_proc_t first, second, proc;
	st_sym_t sym;
	unsigned int number;
	st_bool_t stripped;
	char *name, buffer[16];
	SUCCEEDS(st_file_name(obj, file, &name));
	CHECK_SUFFIX(name, "testdata/st/other.c");
	GIVES(st_file_lang(obj, file, &number), number, langC);
	GIVES_STR(st_lang_str(obj, file, buffer, sizeof buffer), buffer, "C");
	GIVES(st_is_file_locally_stripped(obj, file, &stripped), stripped, False);
	GIVES(st_file_proc_count(obj, file, &number), number, 2);
	SUCCEEDS(st_file_proc_start(obj, file, &first));
	SUCCEEDS(st_file_proc_next(obj, file, first, &second));
	CHECK_EQ(first ^ second, procedure(obj, "main") ^ procedure(obj, "other_value"));
	FAILS_WITH(st_file_proc_next(obj, file, second, &proc), ST_E_PROC_RANGE, proc, NONE);
	FAILS_WITH(st_file_proc_next(obj, file, procedure(obj, "sample_entry"), &proc), ST_E_PROC_RANGE, proc, NONE);

	SUCCEEDS(st_file_sym_start(obj, file_of(obj, "twice"), &sym));
	GIVES(st_sym_type(obj, sym, &number), number, stFile);
	GIVES_STR(st_sym_name(obj, sym, &name), name, "sample.c");
	GIVES(st_sym_to_file(obj, external(obj, "other_value"), &first), first, file);
	FAILS_WITH(st_sym_to_file(obj, external(obj, "__cxa_finalize"), &file), ST_E_SYM_FILE_INDEX, file, NONE);
}

static void test_procedures(void)
{
	st_proc_t proc = procedure(obj, "sample_entry"), found;
	st_sym_t sym;
	st_line_t line;
	st_bool_t alternate;
	char *name;
	GIVES_STR(st_proc_name(obj, proc, &name), name, "sample_entry");
	GIVES(st_proc_sym(obj, proc, &sym), sym, external(obj, "sample_entry"));
	GIVES(st_proc_sym(obj, procedure(obj, "twice"), &sym), sym, local(obj, "twice"));
	GIVES(st_proc_to_file(obj, proc, &found), found, file_of(obj, "twice"));
	GIVES(st_is_alternate_entry(obj, proc, &alternate), alternate, False);
	GIVES(st_proc_start_line(obj, proc, &line), line, 200);
	GIVES(st_proc_end_line(obj, proc, &line), line, 203);
	GIVES(st_outer_proc_end_line(obj, proc, &line), line, 203);
	GIVES(st_check_proc_line_range(obj, proc, 200, &found), found, proc);
	GIVES(st_check_proc_line_range(obj, proc, 203, &found), found, proc);
	FAILS_WITH(st_check_proc_line_range(obj, proc, 199, &found), ST_FOREACH_CONTINUE, found, NONE);
	FAILS_WITH(st_check_proc_line_range(obj, proc, 204, &found), ST_FOREACH_CONTINUE, found, NONE);
	FAILS_WITH(st_check_proc_line_range(obj, proc, (1UL << 32) + 200, &found), ST_FOREACH_CONTINUE, found, NONE);

	proc = procedure(obj, "frame_dummy"); /* from the C runtime, which has no lines */
	FAILS_WITH(st_proc_start_line(obj, proc, &line), ST_E_NO_LINES, line, 0);
	FAILS_WITH(st_proc_end_line(obj, proc, &line), ST_E_NO_LINES, line, 0);
	FAILS_WITH(st_check_proc_line_range(obj, proc, 0, &found), ST_FOREACH_CONTINUE, found, NONE);
}

static st_status_t count_then_answer(st_obj_t *unused, st_proc_t proc, st_any_t answer, st_any_t *calls)
{
	(void)unused, (void)proc;
	if (calls)
		++*calls;
	return (st_status_t)answer;
}

static st_status_t check_ascending(st_obj_t *owner, st_proc_t proc, st_any_t unused, st_any_t *highest)
{
	(void)unused;
	st_addr_t addr;
	SUCCEEDS(st_proc_addr(owner, proc, &addr));
	CHECK(addr >= *highest);
	*highest = addr;
	return ST_FOREACH_CONTINUE;
}

static st_status_t jump_out(st_obj_t *unused, st_proc_t proc, st_any_t target, st_any_t *result)
{
	(void)unused, (void)proc, (void)result;
	longjmp(*(jmp_buf *)target, 1);
}

static st_status_t close_object(st_obj_t *owner, st_proc_t proc, st_any_t unused, st_any_t *result)
{
	(void)proc, (void)unused, (void)result;
	SUCCEEDS(st_obj_close(owner));
	return ST_FOREACH_CONTINUE;
}

static void test_callbacks(void)
{
	const st_any_t go_on = (st_any_t)ST_FOREACH_CONTINUE;
	st_any_t result = 0;
	unsigned int count;
	st_obj_proc_count(obj, &count);
	FAILS(st_foreach_obj_proc(obj, count_then_answer, go_on, &result), ST_PROC_END);
	CHECK_EQ(result, count);
	FAILS(st_foreach_proc(obj, file_of(obj, "main"), count_then_answer, go_on, &result), ST_PROC_END);
	CHECK_EQ(result, count + 2);
	FAILS(st_foreach_obj_proc_sorted(obj, count_then_answer, 77, &result), 77);
	CHECK_EQ(result, count + 3);
	SUCCEEDS(st_foreach_obj_proc(obj, count_then_answer, 0, NULL));

	result = 0;
	SUCCEEDS(st_proc_sort(obj));
	FAILS(st_foreach_obj_proc_sorted(obj, check_ascending, 0, &result), ST_PROC_END);
	GIVES(st_foreach_proc(obj, file_of(obj, "twice"), st_check_proc_line_range, 102, &result), result,
	      procedure(obj, "twice"));
	GIVES(st_foreach_obj_proc_sorted(obj, st_check_proc_line_range, 401, &result), result,
	      procedure(obj, "sample_call_site"));
	FAILS_WITH(st_foreach_obj_proc(obj, st_check_proc_line_range, 9999, &result), ST_PROC_END, result, NONE);
	FAILS(st_foreach_proc(obj, NONE, count_then_answer, 0, NULL), ST_E_FILE_RANGE);
	FAILS(st_foreach_obj_proc(obj, NULL, 0, NULL), ST_E_NULL_ARGUMENT);
	FAILS(st_foreach_obj_proc(open_object(LIBRARY), close_object, 0, NULL), ST_E_INVALID_OBJ);
}

static void test_callback_may_jump_out(void)
{
	jmp_buf target;
	if (setjmp(target) == 0)
		require(1, st_foreach_obj_proc(obj, jump_out, (st_any_t)&target, NULL) ? "walk failed" : "walk returned");
	SUCCEEDS(st_proc_sort(obj));
}

static void check_symbol(st_sym_t sym, unsigned int type, unsigned int storage_class, unsigned long size, st_bool_t weak)
{
	unsigned int number;
	unsigned long bytes;
	st_bool_t flag, is_static = type == stStatic;
	GIVES(st_sym_type(obj, sym, &number), number, type);
	GIVES(st_sym_class(obj, sym, &number), number, storage_class);
	GIVES(st_sym_size(obj, sym, &bytes), bytes, size);
	GIVES(st_is_sym_local(obj, sym, &flag), flag, is_static);
	GIVES(st_is_sym_global(obj, sym, &flag), flag, !is_static);
	GIVES(st_is_sym_weak(obj, sym, &flag), flag, weak);
}

static void test_symbols(void)
{
	check_symbol(external(obj, "sample_counter"), stGlobal, scData, sizeof(int), False);
	check_symbol(external(obj, "sample_table"), stGlobal, scBss, 16 * sizeof(long), False);
	check_symbol(external(obj, "sample_banner"), stGlobal, scRData, sizeof "read-only", False);
	check_symbol(external(obj, "sample_weak"), stGlobal, scData, sizeof(int), True);
	check_symbol(local(obj, "private_total"), stStatic, scData, sizeof(int), False);

	st_sym_t sym;
	int offset;
	FAILS_WITH(st_external_name_sym(obj, "private_total", &sym), ST_E_NAME_SYM, sym, NONE);
	FAILS_WITH(st_external_name_sym(obj, NULL, &sym), ST_E_NULL_ARGUMENT, sym, NONE);
	FAILS_WITH(st_frame_offset_to_sym(obj, procedure(obj, "twice"), 0, &sym, &offset), ST_E_FILE_STRIPPED, sym, NONE);
	FAILS_WITH(st_end_sym(obj, local(obj, "twice"), &sym), ST_E_NO_END_SYM, sym, NONE);
	FAILS_WITH(st_sym_to_outer_scope_sym(obj, external(obj, "main"), &sym), ST_E_INVALID_SYM, sym, NONE);
}

static void test_stripped(void)
{
	st_obj_t *stripped = open_object(STRIPPED);
	unsigned long handle;
	unsigned int count;
	FAILS_WITH(st_obj_sym_start(stripped, &handle), ST_E_SYMBOL_TABLE, handle, NONE);
	FAILS_WITH(st_obj_lsym_count(stripped, &count), ST_E_SYMBOL_TABLE, count, 0);
	FAILS_WITH(st_obj_proc_start(stripped, &handle), ST_E_SYMBOL_TABLE, handle, NONE);
	FAILS_WITH(st_obj_file_count(stripped, &count), ST_E_SYMBOL_TABLE, count, 0);
	FAILS_WITH(st_external_name_sym(stripped, "main", &handle), ST_E_SYMBOL_TABLE, handle, NONE);
	FAILS(st_proc_sort(stripped), ST_E_SYMBOL_TABLE);
	FAILS(st_foreach_obj_proc(stripped, count_then_answer, 0, NULL), ST_E_SYMBOL_TABLE);
	st_obj_close(stripped);
}

int main(void)
{
	obj = open_object(LIBRARY);
	test_walks();
	test_files();
	test_procedures();
	test_callbacks();
	test_callback_may_jump_out();
	test_symbols();
	test_stripped();
	st_obj_close(obj);
	return check_summary();
}
