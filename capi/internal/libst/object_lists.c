/* Object lists. */
#include "entry.h"

#define LIST_EDIT(name) ENTRY(name, (st_objlist_t **list, st_obj_t *obj), (OUT(list), HANDLE(obj)), list && obj, )
#define LIST_END(name) ENTRY(name, (st_objlist_t *list, st_obj_t **obj), (HANDLE(list), OUT(obj)), obj, *obj = NULL)
#define LIST_SEARCH(name)                                                                                     \
	ENTRY(name, (st_objlist_t *list, unsigned long sought, st_obj_t **obj), (HANDLE(list), sought, OUT(obj)), \
	      list && obj, *obj = NULL)

LIST_EDIT(st_objlist_append)
LIST_EDIT(st_objlist_delete)
LIST_END(st_objlist_first)
LIST_END(st_objlist_last)
ENTRY(st_objlist_close, (st_objlist_t *list), (HANDLE(list)), list, )
LIST_SEARCH(st_addr_to_obj)
LIST_SEARCH(st_file_to_obj)
LIST_SEARCH(st_proc_to_obj)
LIST_SEARCH(st_sym_to_obj)
ENTRY(st_objlist_external_name_sym, (st_objlist_t *list, const char *name, st_sym_t *sym),
      (HANDLE(list), (char *)name, sym), list && sym, *sym = NO_HANDLE)

/* The loop is in C for the reason given in procedures.c. */
st_status_t st_foreach_obj(st_objlist_t *list, st_status_t (*callback)(st_obj_t *, st_any_t, st_any_t *),
			   st_any_t data, st_any_t *result)
{
	if (!list || !callback)
		return ST_E_NULL_ARGUMENT;
	for (unsigned long rank = 0;;) {
		st_obj_t *obj;
		st_status_t status = GATED(go_st_foreach_obj(HANDLE(list), &rank, OUT(&obj)));
		if (status == ST_E_INVALID_OBJ && rank != 0)
			return ST_OBJ_END; /* the callback emptied or closed the list */
		if (status != 0)
			return status;
		status = callback(obj, data, result);
		if (status != ST_FOREACH_CONTINUE)
			return status;
	}
}
