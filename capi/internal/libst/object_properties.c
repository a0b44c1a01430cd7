/* Facts about an object. */
#include "entry.h"

OBJECT_QUERY(st_is_obj_shared, st_bool_t, False)
OBJECT_QUERY(st_is_obj_call_shared, st_bool_t, False)
OBJECT_QUERY(st_is_obj_stripped, st_bool_t, False)
OBJECT_QUERY(st_obj_name, char *, NULL)
OBJECT_QUERY(st_obj_path, char *, NULL)
OBJECT_QUERY(st_obj_soname, char *, NULL)
OBJECT_QUERY(st_obj_rpath, char *, NULL)
ENTRY(st_obj_libnames, (st_obj_t *obj, char ***names, int *count), (HANDLE(obj), OUT(names), count),
      obj && names && count, *names = NULL, *count = 0)
OBJECT_QUERY(st_obj_text_start, st_addr_t, 0)
OBJECT_QUERY(st_obj_text_size, unsigned long, 0)
OBJECT_QUERY(st_obj_data_start, st_addr_t, 0)
OBJECT_QUERY(st_obj_data_size, unsigned long, 0)
OBJECT_QUERY(st_obj_bss_start, st_addr_t, 0)
OBJECT_QUERY(st_obj_bss_size, unsigned long, 0)
ITEM_QUERY(st_obj_mem_addr, st_addr_t, st_addr_t, 0)
OBJECT_QUERY(st_obj_filehdr, FILHDR *, NULL)
