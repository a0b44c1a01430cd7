#include "frame_names.h"

#include <string.h>

#include "env.h"

struct text_block {
	struct text_block *next;
	size_t size;
	char text[];
};

void frame_names_refresh(struct uwx_env *env)
{
	struct frame_names *names = &env->names;
	if (names->itanium_serial == env->walk.serial && names->native_serial == env->native.serial)
		return;
	names->itanium_serial = env->walk.serial;
	names->native_serial = env->native.serial;
	memset(&names->frame, 0, sizeof names->frame);
}

static char *reserve(struct uwx_env *env, size_t size)
{
	struct frame_names *names = &env->names;
	for (;;) {
		struct text_block *block = names->frame.block;
		size_t room = block ? block->size : sizeof env->first_text;
		if (size <= room - names->frame.used) {
			names->frame.used += size;
			return (block ? block->text : env->first_text) + names->frame.used - size;
		}
		struct text_block **next = block ? &block->next : &names->blocks;
		if (!*next) {
			room = size > 2 * room ? size : 2 * room;
			if (!(*next = env_allocate(env, sizeof **next + room)))
				return NULL;
			**next = (struct text_block){.size = room};
		}
		names->frame.block = *next;
		names->frame.used = 0;
	}
}

int frame_names_keep(struct uwx_env *env, char **held, uint64_t address)
{
	const char *text = (const char *)(uintptr_t)address;
	frame_names_refresh(env);
	if (!text || (*held && strcmp(*held, text) == 0))
		return UWX_OK;
	size_t size = strlen(text) + 1;
	char *copy = reserve(env, size);
	if (!copy)
		return UWX_ERR_NOMEM;
	*held = memcpy(copy, text, size);
	return UWX_OK;
}

void frame_names_release(struct uwx_env *env)
{
	while (env->names.blocks) {
		struct text_block *block = env->names.blocks;
		env->names.blocks = block->next;
		env_release(env, block);
	}
}
