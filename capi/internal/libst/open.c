/* Opening objects and archives. */
#include "entry.h"

ENTRY(st_obj_open, (st_obj_t **obj, const char *path, unsigned int flags), (OUT(obj), (char *)path, flags), obj,
      *obj = NULL)
OBJECT_ACTION(st_obj_close)
ENTRY(st_object_type, (const char *path, st_object_type_t *type), ((char *)path, type), type, *type = ST_OTYPE_UNKNOWN)
ENTRY(st_file_is_archive, (char *path, st_bool_t *is_archive), (path, is_archive), is_archive, *is_archive = False)
OBJECT_QUERY(st_is_obj_archive, st_bool_t, False)
OBJECT_ACTION(st_ar_member_next)
