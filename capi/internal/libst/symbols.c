/* Symbols. */
#include "entry.h"

ITEM_QUERY(st_sym_value, st_sym_t, unsigned long, 0)
ITEM_QUERY(st_sym_type, st_sym_t, unsigned int, 0)
ITEM_QUERY(st_sym_class, st_sym_t, unsigned int, 0)
ITEM_QUERY(st_sym_size, st_sym_t, unsigned long, 0)
ITEM_QUERY(st_is_sym_local, st_sym_t, st_bool_t, False)
ITEM_QUERY(st_is_sym_global, st_sym_t, st_bool_t, False)
ITEM_QUERY(st_is_sym_weak, st_sym_t, st_bool_t, False)
ITEM_QUERY(st_sym_to_file, st_sym_t, st_file_t, NO_HANDLE)
ITEM_QUERY(st_sym_name, st_sym_t, char *, NULL)
ENTRY(st_sym_name_copy, (st_obj_t *obj, st_sym_t sym, char *buffer, int length, int *lost),
      (HANDLE(obj), sym, buffer, length, lost), obj && buffer && lost, empty_buffer(buffer, length), *lost = 0)
ENTRY(st_set_mangled_name_flag, (st_obj_t *obj, unsigned int flags), (HANDLE(obj), flags), obj, )
OBJECT_QUERY(st_get_mangled_name_flag, unsigned int, 0)
ENTRY(st_external_name_sym, (st_obj_t *obj, const char *name, st_sym_t *sym), (HANDLE(obj), (char *)name, sym),
      obj && sym, *sym = NO_HANDLE)
ITEM_QUERY(st_sym_to_outer_scope_sym, st_sym_t, st_sym_t, NO_HANDLE)
ITEM_QUERY(st_end_sym, st_sym_t, st_sym_t, NO_HANDLE)
ITEM_QUERY(st_proc_end_sym, st_sym_t, st_sym_t, NO_HANDLE)
ENTRY(st_frame_offset_to_sym, (st_obj_t *obj, st_proc_t proc, int frame_offset, st_sym_t *sym, int *byte_offset),
      (HANDLE(obj), proc, frame_offset, sym, byte_offset), obj && sym && byte_offset, *sym = NO_HANDLE,
      *byte_offset = 0)

void st_free_name(st_obj_t *obj, char *name)
{
	if (name)
		(void)GATED(go_st_free_name((uintptr_t)name));
}
