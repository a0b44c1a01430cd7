/* The dynamic section. */
#include "entry.h"

OBJECT_QUERY(st_dyn_start, st_dynscn_t, NO_HANDLE)
OBJECT_QUERY(st_dyn_count, unsigned int, 0)
ITEM_QUERY(st_dyn_next, st_dynscn_t, st_dynscn_t, NO_HANDLE)
ITEM_QUERY(st_dyn_find_tag, unsigned int, st_dynscn_t, NO_HANDLE)
ITEM_QUERY(st_dyn_tag, st_dynscn_t, unsigned int, 0)
ITEM_QUERY(st_dyn_value, st_dynscn_t, unsigned long, 0)
ITEM_QUERY(st_dyn_addr, st_dynscn_t, st_addr_t, 0)
