/* Our library, by uwx_find_source_info with every result asked for. */
#include <st.h>
#include <uwx.h>

#include "backend.h"

static struct uwx_env *env;
static struct uwx_symbol_cache *cache;
static char *module;
static st_addr_t text_start;

int backend_open(char *path)
{
	st_obj_t *object;
	module = path;
	env = uwx_init();
	return st_obj_open(&object, path, 0) == 0 && st_obj_text_start(object, &text_start) == 0 && st_obj_close(object) == 0;
}

static int find_level(uint64_t address, int context, struct frame *frame)
{
	char *inlined, *function, *file;
	uint64_t offset, relip = address - text_start;
	int line;
	uwx_find_source_info(env, &cache, module, relip, relip, context, &inlined, &function, &offset, &file, &line, &context);
	*frame = (struct frame){context ? inlined : function, SIZE_MAX, file, SIZE_MAX, (unsigned)line};
	return context;
}

unsigned backend_line(uint64_t address)
{
	struct frame frame;
	find_level(address, 0, &frame);
	return frame.line;
}

void backend_chains(const uint64_t *addresses, size_t count, frame_visitor *visit, void *state)
{
	for (size_t i = 0; i < count; i++) {
		int context = 0;
		do {
			struct frame frame;
			context = find_level(addresses[i], context, &frame);
			visit(state, i, &frame);
		} while (context);
	}
}
