/* Versions. */
#include "entry.h"

st_status_t st_get_known_versions(unsigned short *obj_stamp, unsigned short *sym_stamp)
{
	if (!obj_stamp || !sym_stamp)
		return ST_E_NULL_ARGUMENT;
	*obj_stamp = OBJ_STAMP;
	*sym_stamp = SYM_STAMP;
	return 0;
}

#define STAMP_QUERY(name, Source)                                                                               \
	ENTRY(name, (Source source, unsigned short *obj_stamp, unsigned short *sym_stamp),                      \
	      (source, obj_stamp, sym_stamp), obj_stamp && sym_stamp, *obj_stamp = 0, *sym_stamp = 0)
#define TOOL_QUERY(name, parameters, arguments) \
	ENTRY(name, parameters, arguments, number && text, *number = NULL_TOOLVER, *text = NULL)

STAMP_QUERY(st_get_format_versions, char *)
STAMP_QUERY(st_mem_get_format_versions, void *)
TOOL_QUERY(st_get_version_byname, (char *path, char *tool, unsigned long *number, char **text),
	   (path, tool, number, OUT(text)))
TOOL_QUERY(st_mem_get_version_byname, (void *image, unsigned long size, char *tool, unsigned long *number, char **text),
	   (image, size, tool, number, OUT(text)))
TOOL_QUERY(st_fd_get_version_byname, (int fd, off_t offset, char *tool, unsigned long *number, char **text),
	   (fd, offset, tool, number, OUT(text)))
