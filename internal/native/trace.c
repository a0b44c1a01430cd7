//go:build amd64 || arm64

/* Walks that want nothing but the IPs. */
#include "frame.h"

int native_step_over_signals(struct native_context *context)
{
	int status = native_step(context);
	return status == UWX_ABI_FRAME ? native_cross_signal_frame(context) : status;
}

int native_trace(struct native_context *context, void **ips, int size)
{
	int count = 0;
	do
		ips[count++] = (void *)context->ip;
	while (count < size && native_step_over_signals(context) == UWX_OK);
	return count;
}
