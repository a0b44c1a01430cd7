/* Reading this process at addresses that a corrupt stack may have supplied. */
#ifndef LIBST_NATIVE_OWN_MEMORY_H
#define LIBST_NATIVE_OWN_MEMORY_H

#include <stdbool.h>
#include <stdint.h>

#pragma GCC visibility push(hidden)

/* The addresses from start up to, and without, end. */
struct span {
	uint64_t start, end;
};

static inline bool span_holds(struct span span, uint64_t address, uint64_t size)
{
	return address >= span.start && address < span.end && size <= span.end - address;
}

/* Given a stack pointer that the calling thread really had, returns memory that is known to be
 * readable: as a rule, its stack from there up. Only the first use of a page costs a system call. */
struct span memory_of_stack(uint64_t sp);

/* Copies size bytes, or returns false if they cannot be read. *known is memory that needs no
 * check. It is updated with what a check finds, and so must not outlive a walk. */
bool memory_read(struct span *known, uint64_t address, void *into, uint64_t size);

#pragma GCC visibility pop

#endif
