/* The calls that the comment section and the optimization symbols have in common. */
#include "entry.h"

#define DATA_QUERY(name)                                                                           \
	ENTRY(name, (unsigned long tagged, unsigned int entry, unsigned int *length, void **data), \
	      (tagged, entry, length, OUT(data)), length && data, *length = 0, *data = NULL)
#define DATA_EDIT(name)                                                                                \
	ENTRY(name, (unsigned long tagged, unsigned int tag_or_entry, unsigned int length, void *data), \
	      (tagged, tag_or_entry, length, data), data || length == 0, )
#define DELETION(name) ENTRY(name, (unsigned long tagged, unsigned int entry), (tagged, entry), 1, )

TAGGED_QUERY(st_cm_start, st_cm_sscn_t, NO_ENTRY)
TAGGED_ITEM_QUERY(st_cm_next, st_cm_sscn_t, st_cm_sscn_t, NO_ENTRY)
TAGGED_ITEM_QUERY(st_cm_find_sscn, unsigned int, st_cm_sscn_t, NO_ENTRY)
TAGGED_ITEM_QUERY(st_cm_tag, st_cm_sscn_t, unsigned int, 0)
DATA_QUERY(st_cm_data)
DATA_EDIT(st_cm_add)
DATA_EDIT(st_cm_append)
DELETION(st_cm_delete)

TAGGED_QUERY(st_pp_start, st_ppod_t, NO_ENTRY)
TAGGED_ITEM_QUERY(st_pp_next, st_ppod_t, st_ppod_t, NO_ENTRY)
TAGGED_ITEM_QUERY(st_pp_find_tag, unsigned int, st_ppod_t, NO_ENTRY)
TAGGED_ITEM_QUERY(st_ppod_tag, st_ppod_t, unsigned int, 0)
DATA_QUERY(st_ppod_data)
DATA_EDIT(st_pp_add)
DATA_EDIT(st_pp_append)
DELETION(st_pp_delete)
