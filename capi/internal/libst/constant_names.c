/* Strings. */
#include "entry.h"

#include <stdio.h>
#include <string.h>

#define NAME_QUERY(name, Input)                                                                                \
	ENTRY(name, (st_obj_t *obj, Input input, char *buffer, int length), (HANDLE(obj), input, buffer, length), \
	      obj && buffer, empty_buffer(buffer, length))

NAME_QUERY(st_lang_str, st_file_t)
NAME_QUERY(st_type_str, unsigned int)
NAME_QUERY(st_class_str, unsigned int)

st_status_t st_strerror(st_status_t status, char *buffer, int length)
{
	if (!buffer)
		return ST_E_NULL_ARGUMENT;
	if (length < 1)
		return EINVAL;
	if (status > 0) {
		/* The gate's own refusals are among these, so they must not need the gate. */
		char scratch[128];
		snprintf(buffer, (size_t)length, "%s", strerror_r(status, scratch, sizeof scratch));
		return 0;
	}
	empty_buffer(buffer, length);
	return GATED(go_st_strerror(status, buffer, length));
}

st_status_t st_strerror_path(const char *directory) { return directory ? 0 : ST_E_NULL_ARGUMENT; }
