/* Walking an object. */
#include "entry.h"

OBJECT_QUERY(st_obj_file_start, st_file_t, NO_HANDLE)
OBJECT_QUERY(st_obj_file_count, unsigned int, 0)
ITEM_QUERY(st_obj_file_next, st_file_t, st_file_t, NO_HANDLE)

OBJECT_QUERY(st_obj_proc_start, st_proc_t, NO_HANDLE)
OBJECT_QUERY(st_obj_proc_count, unsigned int, 0)
ITEM_QUERY(st_obj_proc_next, st_proc_t, st_proc_t, NO_HANDLE)

OBJECT_QUERY(st_obj_sym_start, st_sym_t, NO_HANDLE)
OBJECT_QUERY(st_obj_sym_count, unsigned int, 0)
ITEM_QUERY(st_obj_sym_next, st_sym_t, st_sym_t, NO_HANDLE)

OBJECT_QUERY(st_obj_lsym_start, st_sym_t, NO_HANDLE)
OBJECT_QUERY(st_obj_lsym_count, unsigned int, 0)
ITEM_QUERY(st_obj_lsym_next, st_sym_t, st_sym_t, NO_HANDLE)

OBJECT_QUERY(st_obj_esym_start, st_sym_t, NO_HANDLE)
OBJECT_QUERY(st_obj_esym_count, unsigned int, 0)
ITEM_QUERY(st_obj_esym_next, st_sym_t, st_sym_t, NO_HANDLE)
