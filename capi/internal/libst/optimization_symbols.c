/* Optimization symbols; see also tagged_sections.c. */
#include "entry.h"

OBJECT_QUERY(st_obj_pt, st_pt_t, NO_HANDLE)
ENTRY(st_pt_setup,
      (void *files, unsigned int files_size, void *procs, unsigned int procs_size, void *opts, unsigned int opts_size,
       st_pt_t *table),
      (files, files_size, procs, procs_size, opts, opts_size, table), table, *table = NO_HANDLE)
ENTRY(st_pt_cleanup, (st_pt_t table), (table), 1, )
TAGGED_QUERY(st_pt_start, st_pp_t, NO_HANDLE)
TAGGED_ITEM_QUERY(st_pt_next, st_pp_t, st_pp_t, NO_HANDLE)
ITEM_QUERY(st_obj_proc_has_ppod, st_proc_t, st_bool_t, False)
TAGGED_ITEM_QUERY(st_proc_has_ppod, int, st_bool_t, False)
ITEM_QUERY(st_obj_proc_pp, st_proc_t, st_pp_t, NO_HANDLE)
TAGGED_ITEM_QUERY(st_proc_pp, int, st_pp_t, NO_HANDLE)
ENTRY(st_pp_print, (st_pp_t part), (part), 1, )
ENTRY(st_ppod_print, (st_pp_t part, st_ppod_t entry), (part, entry), 1, )
ENTRY(st_pt_layout,
      (st_pt_t table, void **files, unsigned long *files_size, void **procs, unsigned long *procs_size, void **opts,
       unsigned long *opts_size),
      (table, OUT(files), files_size, OUT(procs), procs_size, OUT(opts), opts_size),
      files && files_size && procs && procs_size && opts && opts_size, *files = *procs = *opts = NULL,
      *files_size = *procs_size = *opts_size = 0)

st_status_t st_obj_pt_setup(st_obj_t *obj, st_pt_t *table) { return st_obj_pt(obj, table); }
