/* The comment section; see also tagged_sections.c. */
#include "entry.h"

/* Go cannot name bit-fields, so it sees a cm_flags_t as the word that holds them. */
typedef union {
	cm_flags_t fields;
	unsigned int word;
} flag_bits;
#define NO_FLAGS ((flag_bits){.word = 0}.fields)

OBJECT_QUERY(st_obj_cm_setup, st_cmscn_t, NO_HANDLE)
ENTRY(st_cm_setup, (void *data, unsigned int size, st_cmscn_t *section), (data, size, section), section,
      *section = NO_HANDLE)
ENTRY(st_cm_cleanup, (st_cmscn_t section), (section), 1, )
ENTRY(st_cm_flags, (st_cmscn_t section, st_cm_sscn_t subsection, cm_flags_t *flags),
      (section, subsection, (unsigned int *)flags), flags, *flags = NO_FLAGS)
ENTRY(st_cm_get_flags, (st_cmscn_t section, unsigned int tag, cm_flags_t *flags, st_bool_t *is_default),
      (section, tag, (unsigned int *)flags, is_default), flags && is_default, *flags = NO_FLAGS, *is_default = False)
ENTRY(st_cm_set_flags, (st_cmscn_t section, unsigned int tag, cm_flags_t flags),
      (section, tag, (flag_bits){.fields = flags}.word), 1, )
ENTRY(st_cm_del_entry, (st_cmscn_t section, st_cm_sscn_t subsection, void *key), (section, subsection, key), key, )
ENTRY(st_cm_print, (st_cmscn_t section, st_bool_t verbose), (section, verbose), 1, )
ENTRY(st_cm_print_one, (st_cmscn_t section, unsigned int tag, st_bool_t verbose), (section, tag, verbose), 1, )
ENTRY(st_cm_layout, (st_cmscn_t section, void **data, long *size), (section, OUT(data), size), data && size,
      *data = NULL, *size = 0)
