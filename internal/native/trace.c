//go:build amd64 || arm64

/* Walks that want nothing but the IPs.
 *
 * Nearly every frame is found from the SP or the frame pointer alone, so a trace runs ahead through
 * the remembered rows with just those. At any other frame the stepper catches up, and takes the step. */
#include "frame.h"
#include "row_cache.h"

int native_step_over_signals(struct native_context *context)
{
	int status = native_step(context);
	return status == UWX_ABI_FRAME ? native_cross_signal_frame(context) : status;
}

#define UNUSUAL(condition) __builtin_expect(condition, 0)

struct position {
	uint64_t key; /* of the frame's row */
	uint64_t sp, fp;
};

static bool fits_a_key(uint64_t ip) { return (int64_t)ip > 0; }

/* Stores the IPs of the frame's callers for as long as row_link_get has their links. Moves *at to the
 * last, and returns the end of them. Memory is readable from its SP to readable_end. */
static __attribute__((noinline)) void **run_ahead(struct position *at, uint64_t readable_end, uint64_t build, void **ips, void **end)
{
	uint64_t key = at->key, sp = at->sp, fp = at->fp;
	for (union row_link link; ips < end && row_link_get(key, build, &link); ips++) {
		uint64_t return_slot = sp + link.return_slot;
		if (link.based_on_fp) {
			if (UNUSUAL(fp < sp || fp > readable_end))
				break;
			return_slot = fp + link.return_slot;
		}
		if (UNUSUAL(return_slot + link.cfa > readable_end))
			break;
		uint64_t ip = strip_signature(word_at(return_slot));
		if (UNUSUAL(!fits_a_key(ip)))
			break;
		uint64_t saved_fp = word_at(return_slot + link.fp_slot); /* read in any case, to spare a branch */
		fp = link.fp_slot ? saved_fp : fp;
		sp = return_slot + link.cfa;
		key = ip << 1;
		*ips = (void *)ip;
	}
	*at = (struct position){key, sp, fp};
	return ips;
}

/* Reports whether all rows of a row's build are those of the library which is at its address now.
 * Without a build ID, they are the rows of one function. */
static bool is_current(struct native_context *context, uint64_t key, const struct row_source *source)
{
	uint64_t address = key / 2 - !(key % 2);
	return source->build == source->fingerprint ? rules_still_hold(context, address, source) : module_has_build(address, source->build);
}

/* Runs ahead through as many libraries as it can. Returns UWX_BOTTOM if the trace is complete. */
static int run_through_modules(struct native_context *context, struct position *at, void ***next, void **end)
{
	for (uint64_t build = 0;;) {
		*next = run_ahead(at, context->readable.end, build, *next, end);
		struct brief_row row;
		struct row_source source;
		if (*next == end)
			return UWX_BOTTOM;
		if (!row_cache_get(at->key, &row, &source))
			return UWX_OK;
		if (!source.build || source.build == build) /* It has no link. */
			return row.form == FRAME_OUTERMOST ? UWX_BOTTOM : UWX_OK;
		if (!is_current(context, at->key, &source))
			return UWX_OK;
		build = source.build;
	}
}

/* The last that a trace has met in a module that stays loaded. A profiler meets it in every trace. */
static _Atomic uint64_t known_trampoline;

/* The signal's context has all the registers, so there is nothing to catch up with. */
static int cross_known_trampoline(struct native_context *context, uint64_t sp)
{
	context->registers[NATIVE_SP] = sp;
	rules_set_abi_frame(context, SIGNAL_FRAME_CODE);
	return native_cross_signal_frame(context);
}

static int catch_up_and_step(struct native_context *context, long frames_behind)
{
	int status = UWX_OK;
	for (long i = 0; i <= frames_behind && status == UWX_OK; i++)
		status = native_step(context);
	if (status != UWX_ABI_FRAME)
		return status;
	if (span_holds(context->module.code, context->ip, 1) && module_is_permanent(&context->module) &&
	    is_signal_trampoline(context->module.code, context->ip))
		RELAXED_STORE(known_trampoline, context->ip);
	return native_cross_signal_frame(context);
}

int native_trace(struct native_context *context, void **ips, int size)
{
	void **next = ips, **end = ips + size;
	for (int status = UWX_OK; status == UWX_OK;) {
		*next++ = (void *)context->ip;
		struct position at = {context->ip << 1 | context->interrupted, context->registers[NATIVE_SP], context->registers[NATIVE_FP]};
		void **first = next;
		bool can_run = fits_a_key(context->ip) && span_holds(context->readable, at.sp, 1);
		if (next == end || (can_run && run_through_modules(context, &at, &next, end) == UWX_BOTTOM))
			break;
		if (can_run && at.key == RELAXED_LOAD(known_trampoline) << 1)
			status = cross_known_trampoline(context, at.sp);
		else
			status = catch_up_and_step(context, next - first);
	}
	return next - ips;
}
