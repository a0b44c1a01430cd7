/* GCC's libbacktrace, which reads a file at its link-time addresses only if that is an executable
 * and no PIE. Linked statically, so that it has no C library's debugging data to load as well. */
#include <backtrace.h>
#include <elf.h>
#include <stdio.h>

#include "backend.h"

static struct backtrace_state *reader;

static void ignore_error(void *data, const char *message, int number) { (void)data, (void)message, (void)number; }

int backend_open(char *path)
{
	Elf64_Ehdr header = {0};
	FILE *file = fopen(path, "rb");
	if (!file || fread(&header, sizeof header, 1, file) != 1 || fclose(file) != 0 || header.e_type != ET_EXEC)
		return 0;
	return (reader = backtrace_create_state(path, 0, ignore_error, NULL)) != NULL;
}

static int keep_line(void *data, uintptr_t address, const char *file, int line, const char *function)
{
	(void)address, (void)file, (void)function;
	*(unsigned *)data = (unsigned)line;
	return 1;
}

unsigned backend_line(uint64_t address)
{
	unsigned line = 0;
	backtrace_pcinfo(reader, address, keep_line, ignore_error, &line);
	return line;
}

struct walk {
	frame_visitor *visit;
	void *state;
	size_t index;
};

static int pass_frame(void *data, uintptr_t address, const char *file, int line, const char *function)
{
	(void)address;
	struct walk *walk = data;
	walk->visit(walk->state, walk->index, &(struct frame){function, SIZE_MAX, file, SIZE_MAX, (unsigned)line});
	return 0;
}

void backend_chains(const uint64_t *addresses, size_t count, frame_visitor *visit, void *state)
{
	for (struct walk walk = {visit, state, 0}; walk.index < count; walk.index++)
		backtrace_pcinfo(reader, addresses[walk.index], pass_frame, ignore_error, &walk);
}
