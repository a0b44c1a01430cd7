//go:build amd64 || arm64

/* Stepping a struct sigcontext, which is all that Tru64's callers keep between steps. */
#include <st_compat.h>
#include <string.h>

#include "libuwx/self_source.h"

/* What the stepper must remember besides registers goes in a member that no unwinder reads. The
 * seal tells it from what the kernel put there. */
#if defined(__x86_64__)
#define SPARE_MEMBER oldmask
#else
#define SPARE_MEMBER pstate
#endif

struct walk_state {
	uint32_t detours : 16, interrupted : 1, in_handler : 1;
	uint32_t seal;
};

static uint32_t seal_of(uint64_t ip, uint64_t sp) { return (ip + (sp << 20)) * 0x9e3779b97f4a7c15 >> 32 | 1; }

/* Number NATIVE_REGISTERS is the IP. */
static uint64_t *slot(struct sigcontext *context, int number)
{
	return (uint64_t *)((char *)context + signal_context_slot(number) - offsetof(ucontext_t, uc_mcontext));
}

static void store(struct sigcontext *context, const struct native_context *frame, uint64_t ip)
{
	for (int number = 0; number < NATIVE_REGISTERS; number++)
		*slot(context, number) = frame->registers[number];
	*slot(context, NATIVE_REGISTERS) = ip;
	struct walk_state state = {frame->detours, frame->interrupted && ip, frame->in_handler, seal_of(ip, frame->registers[NATIVE_SP])};
	memcpy(&context->SPARE_MEMBER, &state, sizeof state);
}

static int load(struct sigcontext *context, struct native_context *frame)
{
	/* Only the machine context within this supposed ucontext_t is read. */
	int status = native_begin_at_signal(frame, (ucontext_t *)((uintptr_t)context - offsetof(ucontext_t, uc_mcontext)));
	struct walk_state state;
	if (status != UWX_OK || !memory_read(&frame->readable, (uint64_t)&context->SPARE_MEMBER, &state, sizeof state))
		return UWX_ERR_UCACCESS;
	if (state.seal == seal_of(frame->ip, frame->registers[NATIVE_SP])) {
		frame->detours = state.detours;
		frame->interrupted = state.interrupted;
		frame->in_handler = state.in_handler;
	}
	return UWX_OK;
}

/* The rest of stx_context_capture, which is in assembly. */
__attribute__((visibility("hidden"))) unsigned long context_fill(struct sigcontext *context, void *unused,
								 const uint64_t *preserved, uint64_t sp)
{
	if (context) {
		struct native_context frame = {0};
		native_begin(&frame, preserved, sp);
		memset(context, 0, offsetof(struct sigcontext, SPARE_MEMBER));
#if defined(__x86_64__)
		context->cr2 = 0;
#endif
		store(context, &frame, frame.ip);
	}
	return 0;
}

int stx_context_step(struct sigcontext *context)
{
	struct native_context frame = {.source = self_source};
	int status = load(context, &frame);
	if (status != UWX_OK)
		return status;
	status = native_step_over_signals(&frame);
	/* After a call through a null pointer, a PC of 0 would end the walk before the culprit. */
	if (status == UWX_OK && !frame.ip)
		status = native_step(&frame);
	store(context, &frame, status == UWX_OK ? frame.ip : 0);
	return status;
}
