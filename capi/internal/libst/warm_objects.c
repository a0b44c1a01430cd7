/* The calls that old tools make for each address. The warm search answers them if it can. */
#include "warm_objects.h"

#include <stdatomic.h>

#include "entry.h"
#include "guest/readers.h"
#include "warm/warm.h"

static struct warm_object {
	_Atomic uintptr_t handle; /* stored last */
	const struct warm_tables *_Atomic tables;
	uint64_t file_prefix, proc_prefix;
	atomic_bool demangles;
} warm_objects[WARM_OBJECTS];

/* The low bits of a handle, but for three, are its slot in the registry, and slots are used again. */
static struct warm_object *place_of(uintptr_t handle) { return &warm_objects[(handle >> 3) % WARM_OBJECTS]; }

bool warm_object_offer(uintptr_t handle, uintptr_t tables, uint64_t file_prefix, uint64_t proc_prefix, bool demangles)
{
	struct warm_object *object = place_of(handle);
	const struct warm_tables *none = NULL;
	if (!tables || !atomic_compare_exchange_strong(&object->tables, &none, (const struct warm_tables *)tables))
		return false;
	object->file_prefix = file_prefix, object->proc_prefix = proc_prefix, object->demangles = demangles;
	object->handle = handle;
	return true;
}

bool warm_object_withdraw(uintptr_t handle)
{
	struct warm_object *object = place_of(handle);
	object->handle = 0;
	if (!gate_await_readers(handle))
		return false;
	object->tables = NULL;
	return true;
}

void warm_object_set_demangling(uintptr_t handle, bool demangles) { place_of(handle)->demangles = demangles; }

/* Defines name like ITEM_QUERY. If search, which may use object and input, holds, the output is answer. */
#define WARM_QUERY(name, Input, Output, failure, Found, search, answer)                                     \
	st_status_t(name)(st_obj_t *obj, Input input, Output *output)                                       \
	{                                                                                                   \
		if (!obj || !output)                                                                        \
			return ST_E_NULL_ARGUMENT;                                                          \
		if (gate_begin_reading(HANDLE(obj))) {                                                      \
			const struct warm_object *object = place_of(HANDLE(obj));                           \
			Found found;                                                                        \
			bool is_hit = object->handle == HANDLE(obj) && (search);                            \
			Output result = is_hit ? (Output)(answer) : failure;                                \
			gate_end_reading();                                                                 \
			if (is_hit)                                                                         \
				return *output = result, 0;                                                 \
		}                                                                                           \
		st_status_t outcome = GATED(go_##name(HANDLE(obj), input, OUT(output)));                    \
		if (outcome != 0)                                                                           \
			*output = failure;                                                                  \
		return outcome;                                                                             \
	}

WARM_QUERY(st_addr_to_line, st_addr_t, st_line_t, 0, uint64_t, warm_line(object->tables, input, &found), found)
WARM_QUERY(st_addr_to_file, st_addr_t, st_file_t, NO_HANDLE, uint64_t, warm_file(object->tables, input, &found),
	   object->file_prefix | found)
WARM_QUERY(st_addr_to_proc, st_addr_t, st_proc_t, NO_HANDLE, uint64_t, warm_proc(object->tables, input, &found),
	   object->proc_prefix | found)
WARM_QUERY(st_file_name, st_file_t, char *, NULL, const char *,
	   found = warm_file_name(object->tables, input ^ object->file_prefix), found)
WARM_QUERY(st_proc_name, st_proc_t, char *, NULL, const char *,
	   found = warm_proc_name(object->tables, input ^ object->proc_prefix, object->demangles), found)
