/* Symbols at addresses. The other lookups by address are in warm_objects.c. */
#include "entry.h"

#define SYMBOL_QUERY(name, parameters)                                                                        \
	ENTRY(name, parameters, (HANDLE(obj), addr, sym, byte_offset), obj && sym && byte_offset, *sym = NO_HANDLE, \
	      *byte_offset = 0)

SYMBOL_QUERY(st_data_addr_to_sym, (st_obj_t *obj, st_addr_t addr, st_sym_t *sym, int *byte_offset))
SYMBOL_QUERY(st_addr_to_sym, (st_obj_t *obj, st_addr_t addr, st_sym_t *sym, int *byte_offset))
SYMBOL_QUERY(st_text_addr_to_sym, (st_obj_t *obj, st_addr_t addr, int *byte_offset, st_sym_t *sym))
