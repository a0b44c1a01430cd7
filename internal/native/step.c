//go:build amd64 || arm64

/* Making native contexts, and stepping from one frame to its caller. */
#include "expression.h"
#include "frame.h"

/* A step that moves up the stack and reads a return address there cannot go on for ever. Other steps
 * are real too, such as those from one stack to another, but a walk needs few of them. */
enum { MAX_DETOURS = 32 };

struct caller {
	uint64_t ip, ip_location;
	uint64_t sp_location;
	uint64_t registers[NATIVE_REGISTERS];
	bool interrupted;
};

static inline void enter_frame(struct native_context *context, uint64_t ip, bool interrupted)
{
	context->ip = ip;
	context->interrupted = interrupted;
	context->abi_code = 0;
	context->brief.form = FRAME_UNRESOLVED;
	context->serial++;
}

static void enter_caller(struct native_context *context, const struct caller *caller)
{
	__builtin_memcpy(context->registers, caller->registers, sizeof context->registers);
	context->ip_location = caller->ip_location;
	context->sp_location = caller->sp_location;
	enter_frame(context, caller->ip, caller->interrupted);
}

static void begin_walk(struct native_context *context, bool in_handler)
{
	context->active = true;
	context->detours = 0;
	context->in_handler = in_handler;
	context->module.code = (struct span){0};
	context->remote.ask = NULL;
	context->readable = memory_of_stack(context->registers[NATIVE_SP]);
}

void native_init_history(struct native_context *context)
{
	context->ip_location = UWX_DISP_REG(UWX_REG_IP);
	context->sp_location = UWX_DISP_REG(UWX_REG_SP);
}

int native_begin(struct native_context *context, const uint64_t *preserved, uint64_t sp)
{
	for (int i = 0; i < PRESERVED_COUNT; i++)
		context->registers[preserved_registers[i]] = preserved[i];
	context->registers[NATIVE_SP] = sp;
	enter_frame(context, context->registers[NATIVE_RA], false);
	begin_walk(context, false);
	native_init_history(context);
	return UWX_OK;
}

int native_begin_remote(struct native_context *context, remote_ask ask, intptr_t token)
{
	struct remote_question question = {.kind = REMOTE_REGISTERS};
	int status = ask(token, &question);
	if (status != UWX_OK)
		return status;
	__builtin_memcpy(context->registers, question.registers, sizeof context->registers);
	context->remote = (struct remote_thread){ask, token, question.signature_mask, question.vector_granules};
	context->active = true;
	context->detours = 0;
	context->readable = (struct span){0};
	enter_frame(context, question.address, true);
	native_init_history(context);
	return UWX_OK;
}

bool native_read_word(struct native_context *context, uint64_t address, uint64_t *word)
{
	if (context->source.reads_directly)
		return memory_read(&context->readable, address, word, sizeof *word);
	return context->source.copyin &&
	       context->source.copyin(UWX_COPYIN_MSTACK, (char *)word, address, sizeof *word, context->source.token) == sizeof *word;
}

static inline int resolve(struct native_context *context)
{
	if (context->brief.form != FRAME_UNRESOLVED)
		return context->brief.form == FRAME_SIGNAL ? UWX_ABI_FRAME : UWX_OK;
	if (!context->source.copyin || !context->source.lookupip)
		return UWX_ERR_NOCALLBACKS;
	return context->source.finds_directly ? rules_find(context, context->ip) : lookup_frame(context);
}

int native_resolve(struct native_context *context, uint64_t *function_start)
{
	int status = resolve(context);
	*function_start = status == UWX_OK ? context->brief.function_start : 0;
	return status;
}

/* Applies a rule other than CFI_SAME. cfa is NULL for the rule of the CFA itself. */
static int apply(struct native_context *context, struct cfi_rule rule, const uint64_t *cfa, uint64_t *value, uint64_t *location)
{
	*location = UWX_DISP_NONE;
	*value = 0;
	if (rule.kind == CFI_AT_EXPRESSION || rule.kind == CFI_IS_EXPRESSION) {
		int status = expression_evaluate(context, rule, cfa, value);
		if (status != UWX_OK)
			return status;
	} else if (rule.kind == CFI_IS_REGISTER) {
		*value = context->registers[rule.base] + rule.operand;
	} else if (rule.kind != CFI_UNDEFINED) {
		*value = *cfa + rule.operand;
	}
	if (rule.kind != CFI_AT_OFFSET && rule.kind != CFI_AT_EXPRESSION)
		return UWX_OK;
	*location = UWX_DISP_MSTK(*value);
	return native_read_word(context, *value, value) ? UWX_OK : UWX_ERR_COPYIN_MSTK;
}

static int find_caller(struct native_context *context, struct caller *caller)
{
	const struct cfi_row *row = &context->row;
	int status = resolve(context);
	if (status != UWX_OK)
		return status;
	if (context->brief.form != FRAME_FULL)
		rules_expand(context);
	else if (!target_is_open(context)) /* the row points into its tables */
		return UWX_ERR_NOCONTEXT;

	uint64_t cfa;
	if ((status = apply(context, row->cfa, NULL, &cfa, &caller->sp_location)) != UWX_OK)
		return status;
	__builtin_memcpy(caller->registers, context->registers, sizeof caller->registers);
	caller->registers[NATIVE_SP] = cfa;
	caller->ip_location = UWX_DISP_NONE;
	for (int number = 0; number < NATIVE_REGISTERS; number++) {
		if (row->registers[number].kind == CFI_SAME)
			continue;
		uint64_t location;
		status = apply(context, row->registers[number], &cfa, &caller->registers[number], &location);
		if (number == row->return_column)
			caller->ip_location = location;
		else if (number == NATIVE_SP)
			caller->sp_location = location;
		else
			continue; /* GCC leaves stale rules for other registers in the epilogue of a realigned frame */
		if (status != UWX_OK)
			return status;
	}
	caller->ip = plain_address(context, caller->registers[row->return_column]);
	caller->interrupted = row->interrupts_caller;
	return UWX_OK;
}

static int move_to(struct native_context *context, const struct caller *caller)
{
	uint64_t sp = context->registers[NATIVE_SP], caller_sp = caller->registers[NATIVE_SP];
	uint64_t return_slot = UWX_GET_DISP_ADDR(caller->ip_location);
	if (caller_sp <= sp || return_slot < sp - sp % sizeof sp || return_slot >= caller_sp) {
		if (context->detours == MAX_DETOURS || (caller_sp == sp && caller->ip == context->ip))
			return UWX_ERR_CANTUNWIND;
		context->detours++;
	}
	enter_caller(context, caller);
	return UWX_OK;
}

static __attribute__((noinline)) int step_by_row(struct native_context *context)
{
	struct caller caller;
	int status = find_caller(context, &caller);
	if (status != UWX_OK)
		return status;
	return caller.ip ? move_to(context, &caller) : UWX_BOTTOM;
}

/* Takes the usual step in place: a brief row, and a frame that lies in memory known to be readable. */
static inline bool step_briefly(struct native_context *context)
{
	enum { RETURN_SLOT = PRESERVED_COUNT - 1 };
	const struct brief_row *brief = &context->brief;
	uint64_t sp = context->registers[NATIVE_SP], cfa = context->registers[brief->cfa_base] + brief->cfa_offset;
	if (cfa <= sp || cfa - sp < (uint64_t)-brief->lowest_offset || sp < context->readable.start ||
	    cfa > context->readable.end)
		return false;
	uint64_t return_slot = cfa + brief->offsets[RETURN_SLOT];
	uint64_t ip = strip_signature(word_at(return_slot));
	if (!ip)
		return false;
#pragma GCC unroll 16
	for (int slot = 0; slot < RETURN_SLOT; slot++)
		if (brief->saved >> slot & 1)
			context->registers[preserved_registers[slot]] = word_at(cfa + brief->offsets[slot]);
	context->registers[NATIVE_RA] = ip;
	context->registers[NATIVE_SP] = cfa;
	context->ip_location = UWX_DISP_MSTK(return_slot);
	context->sp_location = UWX_DISP_NONE;
	enter_frame(context, ip, false);
	return true;
}

int native_step(struct native_context *context)
{
	int status = resolve(context);
	if (status != UWX_OK)
		return status;
	if (context->brief.form == FRAME_BRIEF && context->source.reads_directly && step_briefly(context))
		return UWX_OK;
	return context->brief.form == FRAME_OUTERMOST ? UWX_BOTTOM : step_by_row(context);
}

/* known is NULL for another process. */
static inline bool read_slot(struct native_context *context, struct span *known, uint64_t address, uint64_t *word)
{
	if (known && span_holds(*known, address, sizeof *word)) { /* spares a profiler a call for each register */
		*word = word_at(address);
		return true;
	}
	return known ? memory_read(known, address, word, sizeof *word) : native_read_word(context, address, word);
}

static bool read_signal_context(struct native_context *context, struct span *known, uint64_t ucontext, struct caller *caller)
{
	for (int number = 0; number < NATIVE_REGISTERS; number++)
		if (!read_slot(context, known, ucontext + signal_context_slot(number), &caller->registers[number]))
			return false;
	uint64_t ip_slot = ucontext + signal_context_slot(NATIVE_REGISTERS);
	caller->ip_location = UWX_DISP_MSTK(ip_slot);
	caller->sp_location = UWX_DISP_MSTK(ucontext + signal_context_slot(NATIVE_SP));
	caller->interrupted = true;
	return read_slot(context, known, ip_slot, &caller->ip);
}

int native_begin_at_signal(struct native_context *context, const ucontext_t *ucontext)
{
	struct caller interrupted;
	struct span known = memory_of_stack((uint64_t)&interrupted);
	if (!read_signal_context(context, &known, (uint64_t)ucontext, &interrupted))
		return UWX_ERR_UCACCESS;
	enter_caller(context, &interrupted);
	begin_walk(context, true);
	return UWX_OK;
}

int native_cross_signal_frame(struct native_context *context)
{
	if (!context->active || context->abi_code != SIGNAL_FRAME_CODE)
		return UWX_SELF_ERR_BADABICONTEXT;
	struct caller interrupted;
	struct span *known = is_remote(context) ? NULL : &context->readable;
	if (!read_signal_context(context, known, context->signal_context, &interrupted))
		return UWX_ERR_UCACCESS;
	int status = move_to(context, &interrupted);
	if (status == UWX_OK && known) {
		context->in_handler = true;
		context->readable = memory_of_stack(context->registers[NATIVE_SP]);
	}
	return status;
}

static __attribute__((noinline)) int get_of_caller(struct native_context *context, int regid, uint64_t *value, uint64_t *location)
{
	if (regid != UWX_REG_RP && regid != UWX_REG_PSP)
		return UWX_ERR_BADREGID;
	struct caller caller;
	int status = find_caller(context, &caller);
	if (status != UWX_OK)
		return status;
	if (value)
		*value = regid == UWX_REG_RP ? caller.ip : caller.registers[NATIVE_SP];
	if (location)
		*location = regid == UWX_REG_RP ? caller.ip_location : caller.sp_location;
	return UWX_OK;
}

int native_get_reg(struct native_context *context, int regid, uint64_t *value)
{
	if (regid != UWX_REG_IP && regid != UWX_REG_SP)
		return get_of_caller(context, regid, value, NULL);
	*value = regid == UWX_REG_IP ? context->ip : context->registers[NATIVE_SP];
	return UWX_OK;
}

int native_get_spill_loc(struct native_context *context, int regid, uint64_t *disposition)
{
	if (regid != UWX_REG_IP && regid != UWX_REG_SP)
		return get_of_caller(context, regid, NULL, disposition);
	*disposition = regid == UWX_REG_IP ? context->ip_location : context->sp_location;
	return UWX_OK;
}

int native_set_reg(struct native_context *context, int regid, uint64_t value)
{
	if (regid != UWX_REG_IP && regid != UWX_REG_SP)
		return UWX_ERR_BADREGID;
	if (regid == UWX_REG_SP)
		context->registers[NATIVE_SP] = value;
	enter_frame(context, regid == UWX_REG_IP ? value : context->ip, context->interrupted);
	return UWX_OK;
}
