/* A known place in the test program itself: a call inlined twice, whose lines the source records. */
#ifndef CTESTS_PROBE_H
#define CTESTS_PROBE_H

#include <stdint.h>

static struct {
	uintptr_t call; /* an address inside the innermost call instruction */
	int inner_line, middle_line, outer_line;
} probe;

static __attribute__((noinline)) int probe_mark(void)
{
	probe.call = (uintptr_t)__builtin_return_address(0) - 1;
	return probe.call != 0;
}

static inline __attribute__((always_inline)) void probe_inner(void) { probe.inner_line = probe_mark() * __LINE__; }

static inline __attribute__((always_inline)) void probe_middle(void) { probe_inner(), probe.middle_line = __LINE__; }

__attribute__((noinline)) void probe_outer(void) { probe_middle(), probe.outer_line = __LINE__; }

#endif
