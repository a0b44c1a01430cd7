/* What the lookup callback has said about the current frame, of either kind of context. */
#ifndef LIBST_UWX_FRAME_NAMES_H
#define LIBST_UWX_FRAME_NAMES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct uwx_env;
struct text_block;

enum { FRAME_NAMES_FIRST_TEXT = 2048 };

struct source_position {
	char *inlined_function, *file;
	int line, outer_level;
};

struct frame_names {
	uint64_t itanium_serial, native_serial; /* of the frame that `frame` is about */
	struct text_block *blocks;              /* more room for text, kept from frame to frame */
	struct {
		char *module, *function;
		uint64_t function_start; /* 0 if the callback gave none */
		bool has_text_base, has_position;
		int inline_level, inline_steps;
		struct source_position position;
		struct text_block *block; /* being filled; NULL for the environment's own room */
		size_t used;
	} frame;
};

/* Forgets what was said about another frame. */
void frame_names_refresh(struct uwx_env *env);

/* Points *held at a copy of the string whose address a vector gave, unless that is 0. The copy
 * lasts as long as the frame is current. Returns UWX_OK or UWX_ERR_NOMEM. */
int frame_names_keep(struct uwx_env *env, char **held, uint64_t address);

void frame_names_release(struct uwx_env *env);

#endif
