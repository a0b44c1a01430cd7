/* Where the library stands between the Go runtime and the system; see also runtime_calls.go. */
#ifndef LIBST_RUNTIME_HOOKS_H
#define LIBST_RUNTIME_HOOKS_H

#include <stdint.h>

/* Bounds that take in every stack. */
#define ANY_STACK_START 4096
#define ANY_STACK_SIZE  0x4000000000000000

struct futex_call {
	uintptr_t word, timeout;
	int operation, value;
};

void runtime_futex(const struct futex_call *call);
void runtime_usleep(const uint32_t *microseconds);

/* What the runtime takes for the vectors that the kernel gives a process; see host_startup.c. */
extern struct runtime_arguments {
	const char *no_arguments, *environment[4];
	unsigned long auxiliary[7][2];
} runtime_arguments;

#endif
