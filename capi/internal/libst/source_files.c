/* Source files. */
#include "entry.h"

ITEM_QUERY(st_file_lang, st_file_t, unsigned int, 0)
ITEM_QUERY(st_is_file_locally_stripped, st_file_t, st_bool_t, False)
ITEM_QUERY(st_file_proc_start, st_file_t, st_proc_t, NO_HANDLE)
ITEM_QUERY(st_file_proc_count, st_file_t, unsigned int, 0)
ENTRY(st_file_proc_next, (st_obj_t *obj, st_file_t file, st_proc_t proc, st_proc_t *next),
      (HANDLE(obj), file, proc, next), obj && next, *next = NO_HANDLE)
ITEM_QUERY(st_file_sym_start, st_file_t, st_sym_t, NO_HANDLE)
