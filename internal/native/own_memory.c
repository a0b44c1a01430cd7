//go:build amd64 || arm64

#include "own_memory.h"

#include <pthread.h>

#include "readable.h"

enum {
	PAGE = 4096,           /* the smallest on either machine */
	STACK_REACH = 64 << 20 /* an SP further than this below the known stack is on another one */
};

extern void *__libc_stack_end;

/* A thread's own stack stays mapped for as long as the thread lives, so what has been learnt of it
 * holds for later walks. That is not true of signal stacks and fibers. Each word here is true by
 * itself, whenever a signal comes. */
static __thread volatile struct {
	uint64_t start, end;
	uint64_t hole; /* an unreadable page: the stack does not reach this far down */
} own_stack __attribute__((tls_model("initial-exec")));

static uint64_t page_of(uint64_t address) { return address & -(uint64_t)PAGE; }

/* glibc keeps a thread's descriptor at the top of its stack, except for the main thread's. */
static uint64_t top_of_own_stack(void)
{
	bool main_thread = syscall(SYS_gettid) == getpid();
	return page_of(main_thread ? (uint64_t)__libc_stack_end : (uint64_t)pthread_self()) + PAGE;
}

static void extend_own_stack(uint64_t sp)
{
	for (uint64_t page = page_of(sp); page < own_stack.start; page += PAGE) {
		if (!page_is_readable(page)) {
			own_stack.hole = page;
			return;
		}
	}
	own_stack.start = page_of(sp);
}

struct span memory_of_stack(uint64_t sp)
{
	if (!own_stack.end) {
		uint64_t top = top_of_own_stack();
		own_stack.start = top;
		own_stack.end = top;
	}
	if (sp < own_stack.start && own_stack.start - sp < STACK_REACH && page_of(sp) > own_stack.hole)
		extend_own_stack(sp);
	return (struct span){own_stack.start, own_stack.end};
}

static bool learn(struct span *known, uint64_t address, uint64_t size)
{
	struct span stack = {own_stack.start, own_stack.end};
	if (span_holds(stack, address, size)) {
		*known = stack;
		return true;
	}
	struct span pages = {page_of(address), page_of(address + size - 1) + PAGE};
	if (pages.end <= pages.start)
		return false;
	for (uint64_t page = pages.start; page < pages.end; page += PAGE)
		if (!span_holds(*known, page, PAGE) && !page_is_readable(page))
			return false;
	if (pages.start >= known->start && pages.start <= known->end)
		pages.start = known->start;
	*known = pages;
	return true;
}

bool memory_read(struct span *known, uint64_t address, void *into, uint64_t size)
{
	if (!span_holds(*known, address, size) && !learn(known, address, size))
		return false;
	/* Not memcpy: a sanitizer's would object to reading other functions' frames. */
	if (size == sizeof(uint64_t))
		__builtin_memcpy(into, (const void *)address, sizeof(uint64_t));
	else
		for (uint64_t i = 0; i < size; i++)
			((uint8_t *)into)[i] = ((const volatile uint8_t *)address)[i];
	return true;
}
