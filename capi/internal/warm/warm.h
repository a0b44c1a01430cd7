/* The warm search. Each call answers as package core would, or gives false or NULL: then ask Go.
 * None writes to the tables, waits, or reads the mapped file. The caller keeps the object open. */
#ifndef LIBST_WARM_H
#define LIBST_WARM_H

#include <stdbool.h>
#include <stdint.h>

#pragma GCC visibility push(hidden)

/* What published.TablesOf points to. */
struct warm_tables;

bool warm_line(const struct warm_tables *tables, uint64_t address, uint64_t *line);
bool warm_file(const struct warm_tables *tables, uint64_t address, uint64_t *file);
bool warm_proc(const struct warm_tables *tables, uint64_t address, uint64_t *proc);

const char *warm_file_name(const struct warm_tables *tables, uint64_t file);

/* With only_plain, gives no name that demangling might change. */
const char *warm_proc_name(const struct warm_tables *tables, uint64_t proc, bool only_plain);

/* The symbol that covers an address, as FunctionAt gives it. */
struct warm_function {
	const char *name;
	uint64_t offset;
};

struct warm_function warm_function(const struct warm_tables *tables, uint64_t address);

/* One of the frames of an address. The last, which is the procedure's, has no inlined name. */
struct warm_frame {
	const char *inlined, *file;
	uint32_t line;
};

/* Stores the frames from the innermost out, for as long as they are at hand and there is room, and
 * returns how many. If that is any, it also stores the function, unless that is NULL. */
int warm_frames(const struct warm_tables *tables, uint64_t address, struct warm_frame *frames, int room,
		struct warm_function *function);

#pragma GCC visibility pop

#endif
