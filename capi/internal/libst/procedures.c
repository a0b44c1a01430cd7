/* Procedures. The walks with a callback run here, outside the gate, because a callback may call the
 * library, or leave by longjmp or an exception, which Go frames do not survive. */
#include "entry.h"

ITEM_QUERY(st_proc_addr, st_proc_t, st_addr_t, 0)
ITEM_QUERY(st_proc_sym, st_proc_t, st_sym_t, NO_HANDLE)
ITEM_QUERY(st_proc_to_file, st_proc_t, st_file_t, NO_HANDLE)
ITEM_QUERY(st_is_alternate_entry, st_proc_t, st_bool_t, False)
ITEM_QUERY(st_proc_start_line, st_proc_t, st_line_t, 0)
ITEM_QUERY(st_proc_end_line, st_proc_t, st_line_t, 0)
ITEM_QUERY(st_outer_proc_end_line, st_proc_t, st_line_t, 0)
ENTRY(st_check_proc_line_range, (st_obj_t *obj, st_proc_t proc, unsigned long line, st_proc_t *found),
      (HANDLE(obj), proc, line, found), obj && found, *found = NO_HANDLE)
OBJECT_ACTION(st_proc_sort)
OBJECT_QUERY(st_proc_sorted_start, st_proc_t, NO_HANDLE)
ITEM_QUERY(st_proc_sorted_next, st_proc_t, st_proc_t, NO_HANDLE)

typedef st_status_t proc_callback(st_obj_t *, st_proc_t, st_any_t, st_any_t *);

enum proc_walk { IN_FILE, IN_TABLE_ORDER, IN_ADDRESS_ORDER };

static st_status_t first_proc(st_obj_t *obj, enum proc_walk walk, st_file_t file, st_proc_t *proc)
{
	if (walk == IN_FILE)
		return st_file_proc_start(obj, file, proc);
	return walk == IN_TABLE_ORDER ? st_obj_proc_start(obj, proc) : st_proc_sorted_start(obj, proc);
}

static st_status_t next_proc(st_obj_t *obj, enum proc_walk walk, st_file_t file, st_proc_t *proc)
{
	if (walk == IN_FILE)
		return st_file_proc_next(obj, file, *proc, proc);
	return walk == IN_TABLE_ORDER ? st_obj_proc_next(obj, *proc, proc) : st_proc_sorted_next(obj, *proc, proc);
}

static st_status_t walk_procs(st_obj_t *obj, enum proc_walk walk, st_file_t file, proc_callback *callback,
			      st_any_t data, st_any_t *result)
{
	if (!callback)
		return ST_E_NULL_ARGUMENT;
	st_proc_t proc;
	st_status_t status = first_proc(obj, walk, file, &proc);
	for (; status == 0; status = next_proc(obj, walk, file, &proc)) {
		st_status_t answer = callback(obj, proc, data, result);
		if (answer != ST_FOREACH_CONTINUE)
			return answer;
	}
	int ran_out = status == ST_E_PROC_RANGE || status == ST_E_NO_PROCS || status == ST_E_NO_FILE_PROCS;
	return ran_out ? ST_PROC_END : status;
}

st_status_t st_foreach_proc(st_obj_t *obj, st_file_t file, proc_callback *callback, st_any_t data, st_any_t *result)
{
	return walk_procs(obj, IN_FILE, file, callback, data, result);
}

st_status_t st_foreach_obj_proc(st_obj_t *obj, proc_callback *callback, st_any_t data, st_any_t *result)
{
	return walk_procs(obj, IN_TABLE_ORDER, NO_HANDLE, callback, data, result);
}

st_status_t st_foreach_obj_proc_sorted(st_obj_t *obj, proc_callback *callback, st_any_t data, st_any_t *result)
{
	return walk_procs(obj, IN_ADDRESS_ORDER, NO_HANDLE, callback, data, result);
}
