/* Our library: lines and places by the original calls, and chains by the batch call. */
#include <st_ext.h>
#include <stdlib.h>

#include "backend.h"

static st_obj_t *object;

int backend_open(char *path) { return st_obj_open(&object, path, ST_MANGLE_NAMES) == 0; }

unsigned backend_line(uint64_t address)
{
	st_line_t line;
	st_addr_to_line(object, address, &line);
	return (unsigned)line;
}

void backend_places(const uint64_t *addresses, size_t count, frame_visitor *visit, void *state)
{
	for (size_t i = 0; i < count; i++) {
		st_proc_t proc;
		st_file_t file;
		char *function = NULL, *path = NULL;
		if (st_addr_to_proc(object, addresses[i], &proc) == 0)
			st_proc_name(object, proc, &function);
		if (st_addr_to_file(object, addresses[i], &file) == 0)
			st_file_name(object, file, &path);
		visit(state, i, &(struct frame){function, SIZE_MAX, path, SIZE_MAX, backend_line(addresses[i])});
	}
}

void backend_chains(const uint64_t *addresses, size_t count, frame_visitor *visit, void *state)
{
	stx_answer_t *answers;
	if (stx_addrs_to_frames(object, addresses, count, &answers) != 0)
		abort();
	for (size_t i = 0; i < count; i++) {
		const stx_answer_t *answer = STX_AT(stx_answer_t, answers, i);
		for (size_t level = 0; level < answer->frame_count; level++) {
			const stx_frame_t *frame = STX_AT(stx_frame_t, answer->frames, level);
			visit(state, i, &(struct frame){frame->function, SIZE_MAX, frame->file, SIZE_MAX, frame->line});
		}
	}
	stx_free(answers);
}
