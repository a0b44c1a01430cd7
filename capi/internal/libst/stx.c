/* The extensions. */
#include <st_ext.h>

#include "entry.h"

#define ADDRESS_OF(output) ((uintptr_t *)(output))

OBJECT_ACTION(stx_obj_prepare)
ITEM_QUERY(stx_offset_to_addr, unsigned long, st_addr_t, 0)

ENTRY(stx_addr_to_frames, (st_obj_t *obj, st_addr_t addr, stx_answer_t **answer), (HANDLE(obj), addr, ADDRESS_OF(answer)),
      obj && answer, *answer = NULL)

ENTRY(stx_addrs_to_frames, (st_obj_t *obj, const st_addr_t *addrs, size_t count, stx_answer_t **answers),
      (HANDLE(obj), HANDLE(addrs), count, ADDRESS_OF(answers)), obj && (addrs || !count) && answers, *answers = NULL)

ENTRY(stx_free, (void *result), (HANDLE(result)), 1, )

ENTRY(stx_line_to_addrs, (st_obj_t *obj, const char *file, st_line_t line, st_addr_t **addrs, size_t *count),
      (HANDLE(obj), (char *)file, line, ADDRESS_OF(addrs), count), obj && file && addrs && count, *addrs = NULL, *count = 0)

ENTRY(stx_section_range, (st_obj_t *obj, const char *name, st_addr_t *start, unsigned long *size),
      (HANDLE(obj), (char *)name, start, size), obj && name && start && size, *start = 0, *size = 0)

ENTRY(stx_runtime_to_addr, (pid_t pid, st_addr_t runtime_addr, st_addr_t *addr, char *path, int length),
      (pid, runtime_addr, addr, path, length), addr && path, *addr = 0, empty_buffer(path, length))

ENTRY(stx_set_debug_path, (const char *directories), ((char *)directories), 1, )

ENTRY(stx_obj_open_debuginfod, (st_obj_t **obj, const char *path, unsigned int flags), (OUT(obj), (char *)path, flags), obj,
      *obj = NULL)

ENTRY(stx_obj_debug_files, (st_obj_t *obj, stx_debug_file_t **files, size_t *count), (HANDLE(obj), ADDRESS_OF(files), count),
      obj && files && count, *files = NULL, *count = 0)

ENTRY(stx_obj_build_id, (st_obj_t *obj, const unsigned char **id, size_t *length), (HANDLE(obj), ADDRESS_OF(id), length),
      obj && id && length, *id = NULL, *length = 0)
