//go:build amd64 || arm64

/* Recognizing signal frames, also behind the Go runtime's own handler. */
#include "frame.h"

/* Go's handler calls the host's from three or four frames deep, and the first of them is small. */
enum { MAX_HANDLER_FRAMES = 8, MAX_HANDLER_FRAME_SIZE = 1024 };

/* Reads through the context if there is one. */
static bool is_sigreturn(struct native_context *context, struct span code, uint64_t address)
{
	static const uint8_t sigreturn[] = SIGRETURN_CODE;
	uint8_t found[sizeof sigreturn];
	return (context ? target_read(context, address, found, sizeof found) : memory_read(&code, address, found, sizeof found)) &&
	       !__builtin_memcmp(found, sigreturn, sizeof found);
}

bool is_signal_trampoline(struct span code, uint64_t return_address) { return is_sigreturn(NULL, code, return_address); }

/* The code is the only mark that all trampolines have: on AArch64 most have no FDE. */
bool is_signal_frame(struct native_context *context, uint64_t ip)
{
	struct native_context *reader = is_remote(context) ? context : NULL;
	return is_sigreturn(reader, context->module.code, ip) ||
	       (context->interrupted && is_sigreturn(reader, context->module.code, ip - SIGRETURN_TRAP_OFFSET));
}

struct frame_record {
	uint64_t caller, return_address;
};

/* Finds the ucontext_t, given the record at fp of the function that the kernel called. */
static uint64_t context_above(struct span *known, uint64_t fp, struct frame_record record)
{
	if (CALL_PUSHES)
		return fp + sizeof record + SIGNAL_CONTEXT_OFFSET;
	/* On AArch64 the record is at the foot of a frame of unknown size. It leads to a record that the
	 * kernel made, of two registers that are in the ucontext_t too. */
	struct frame_record made, saved;
	if (!memory_read(known, record.caller, &made, sizeof made))
		return 0;
	for (uint64_t sp = (fp + sizeof record) & -16; sp < fp + MAX_HANDLER_FRAME_SIZE; sp += 16) {
		uint64_t ucontext = sp + SIGNAL_CONTEXT_OFFSET;
		int signal_number;
		if (memory_read(known, sp, &signal_number, sizeof signal_number) && signal_number > 0 &&
		    signal_number < NSIG &&
		    memory_read(known, ucontext + signal_context_slot(NATIVE_FP), &saved, sizeof saved) &&
		    saved.caller == made.caller && saved.return_address == made.return_address)
			return ucontext;
	}
	return 0;
}

uint64_t forwarded_signal_context(struct native_context *context)
{
	uint64_t fp = context->registers[NATIVE_FP];
	struct frame_record record;
	for (int depth = 0; depth < MAX_HANDLER_FRAMES; depth++, fp = record.caller) {
		if (!memory_read(&context->readable, fp, &record, sizeof record))
			break;
		/* On AArch64 Go keeps the link below its SP, where the host's handler has overwritten it. The
		 * function that called the handler has no locals, so the next record follows at once. */
		if (!CALL_PUSHES && depth == 0)
			record.caller = fp + sizeof record;
		if (is_signal_trampoline(context->module.code, record.return_address))
			return context_above(&context->readable, fp, record);
		if (!context->source.is_go_code(record.return_address))
			break;
	}
	return 0;
}
