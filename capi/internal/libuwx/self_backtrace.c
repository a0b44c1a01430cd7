//go:build amd64 || arm64

#include "self_source.h"

/* The rest of stx_backtrace, which is in assembly. */
__attribute__((visibility("hidden"))) int self_backtrace(void **ips, int size, const uint64_t *preserved, uint64_t sp)
{
	if (!ips || size < 1)
		return 0;
	/* Clearing all of it would take as long as several frames. */
	struct native_context context;
	context.source = self_source;
	context.serial = 0;
	native_begin(&context, preserved, sp);
	return native_trace(&context, ips, size);
}
