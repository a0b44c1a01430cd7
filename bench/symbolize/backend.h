/* What driver.c needs of a symbolizer. Each backend is linked into a program of its own. */
#ifndef BENCH_BACKEND_H
#define BENCH_BACKEND_H

#include <stddef.h>
#include <stdint.h>

/* The strings need not end in NUL if their length is given; SIZE_MAX stands for strlen's. */
struct frame {
	const char *function;
	size_t function_length;
	const char *file;
	size_t file_length;
	unsigned line;
};

/* Told of each frame of addresses[index], innermost first. */
typedef void frame_visitor(void *state, size_t index, const struct frame *frame);

/* Returns 0 if the symbolizer cannot read the file. */
int backend_open(char *path);

/* Returns 0 for an address without a line. */
unsigned backend_line(uint64_t address);

/* Gives the procedure, file and line of each address. Only ours has this apart from chains. */
void backend_places(const uint64_t *addresses, size_t count, frame_visitor *visit, void *state) __attribute__((weak));

void backend_chains(const uint64_t *addresses, size_t count, frame_visitor *visit, void *state);

#endif
