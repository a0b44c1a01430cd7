/* Memory and stacks that come from the kernel, since malloc may be what has crashed. */
#ifndef LIBST_STACKS_H
#define LIBST_STACKS_H

#include <stddef.h>
#include <sys/mman.h>

/* A signal stack of ours may have to hold a handler of the host's. */
enum { GUARD_SIZE = 64 << 10, SIGNAL_STACK_SIZE = (1 << 20) + (64 << 10) };

/* These two return NULL if there is no memory. */
static inline void *map_memory(size_t size)
{
	void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	return memory == MAP_FAILED ? NULL : memory;
}

/* Returns the lowest address of a stack that has a guard below it. */
static inline char *map_stack(size_t size)
{
	char *guard = map_memory(GUARD_SIZE + size);
	if (!guard)
		return NULL;
	mprotect(guard, GUARD_SIZE, PROT_NONE);
	return guard + GUARD_SIZE;
}

static inline void unmap_stack(char *stack, size_t size) { munmap(stack - GUARD_SIZE, GUARD_SIZE + size); }

/* In stacks_amd64.S and stacks_arm64.S. */
__attribute__((visibility("hidden"))) void call_on_stack(void *argument, void (*function)(void *), void *top);

#endif
