//go:build amd64 || arm64

/* Finding the rules for the current frame: remembered ones if they still hold, else from its module. */
#include "files.h"
#include "frame.h"
#include "row_cache.h"

/* Marks an entry as one of the module's file table, not of its .eh_frame_hdr. */
#define IN_FILE_TABLE 0x80000000u

/* Of the SP at a call. */
enum { STACK_ALIGNMENT = 16 };

struct row_slot row_cache[1 << ROW_CACHE_BITS];
struct sealed_link row_links[1 << ROW_CACHE_BITS];

/* A guess reads this process's stack directly, so that a client's callback sees only real steps. */
static bool peek(struct native_context *context, uint64_t address, uint64_t *word)
{
	return is_remote(context) ? native_read_word(context, address, word)
				  : memory_read(&context->readable, address, word, sizeof *word);
}

static int set_form(struct native_context *context, enum frame_form form, uint64_t function_start)
{
	context->brief.form = form;
	context->brief.function_start = function_start;
	return UWX_OK;
}

int rules_set_abi_frame(struct native_context *context, int code)
{
	context->abi_code = code;
	context->signal_context = context->registers[NATIVE_SP] + SIGNAL_CONTEXT_OFFSET;
	set_form(context, FRAME_SIGNAL, 0);
	return UWX_ABI_FRAME;
}

/* Sets the brief row from the full one, if that loses nothing. */
static bool abridge(struct native_context *context)
{
	const struct cfi_row *row = &context->row;
	struct brief_row brief = {row->function_start, row->cfa.operand, row->cfa.base, FRAME_BRIEF, 0, {0}, 0};
	uint8_t return_kind = row->registers[NATIVE_RA].kind;
	if (row->cfa.kind != CFI_IS_REGISTER || row->return_column != NATIVE_RA || row->interrupts_caller)
		return false;
	if (return_kind == CFI_UNDEFINED)
		brief.form = FRAME_OUTERMOST;
	else if (return_kind != CFI_AT_OFFSET)
		return false;
	for (int number = 0, slot = 0; number < NATIVE_REGISTERS; number++) {
		struct cfi_rule rule = row->registers[number];
		bool preserved = slot < PRESERVED_COUNT && preserved_registers[slot] == number;
		if (preserved && rule.kind == CFI_AT_OFFSET && rule.operand >= INT16_MIN && rule.operand <= -8) {
			brief.saved |= 1 << slot;
			brief.offsets[slot] = rule.operand;
			if (rule.operand < brief.lowest_offset)
				brief.lowest_offset = rule.operand;
		} else if (rule.kind != CFI_SAME && rule.kind != CFI_UNDEFINED) {
			return false;
		}
		slot += preserved;
	}
	context->brief = brief;
	return true;
}

void rules_expand(struct native_context *context)
{
	const struct brief_row *brief = &context->brief;
	struct cfi_row *row = &context->row;
	*row = (struct cfi_row){.return_column = NATIVE_RA, .registers[NATIVE_RA].kind = CFI_UNDEFINED};
	row->cfa = (struct cfi_rule){.kind = CFI_IS_REGISTER, .base = brief->cfa_base, .operand = brief->cfa_offset};
	for (int slot = 0; slot < PRESERVED_COUNT; slot++)
		if (brief->saved >> slot & 1)
			row->registers[preserved_registers[slot]] =
				(struct cfi_rule){.kind = CFI_AT_OFFSET, .operand = brief->offsets[slot]};
}

/* This is right for a call through a bad pointer, and for a PLT stub that its linker left undescribed.
 * In other code without rules the supposed return address is seldom the address of code. */
static int assume_leaf(struct native_context *context, int failure)
{
	uint64_t sp = context->registers[NATIVE_SP], return_address = plain_address(context, context->registers[NATIVE_RA]);
	if (!context->interrupted || (sp + CALL_PUSHES) % STACK_ALIGNMENT ||
	    (CALL_PUSHES != 0 && !peek(context, sp, &return_address)) ||
	    !target_enter_module(context, return_address) || !context->module.executable)
		return failure;
	context->row = (struct cfi_row){
		.cfa = {.kind = CFI_IS_REGISTER, .base = NATIVE_SP, .operand = CALL_PUSHES},
		.registers[NATIVE_RA] = {.kind = CALL_PUSHES ? CFI_AT_OFFSET : CFI_SAME, .operand = -CALL_PUSHES},
		.return_column = NATIVE_RA};
	return set_form(context, FRAME_FULL, 0);
}

/* The C start-up files put _init, _fini and __do_global_dtors_aux in every library, without rules. They
 * are the first to touch its pages, so a profiler meets them often. Each has a frame of two words, and
 * is called by the loader. */
static int assume_startup_frame(struct native_context *context, int failure)
{
	enum { FRAME_SIZE = 16 };
	uint64_t sp = context->registers[NATIVE_SP], return_address;
	if (sp % STACK_ALIGNMENT || !peek(context, sp + FRAME_SIZE - 8, &return_address) ||
	    !target_is_loader(context, plain_address(context, return_address)))
		return failure;
	context->row = (struct cfi_row){
		.cfa = {.kind = CFI_IS_REGISTER, .base = NATIVE_SP, .operand = FRAME_SIZE},
		.registers[NATIVE_RA] = {.kind = CFI_AT_OFFSET, .operand = -8},
		.return_column = NATIVE_RA};
	if (context->registers[NATIVE_FP] == sp)
		context->row.registers[NATIVE_FP] = (struct cfi_rule){.kind = CFI_AT_OFFSET, .operand = -FRAME_SIZE};
	return set_form(context, FRAME_FULL, 0);
}

/* Go's frames between a signal and the host's handler are passed off as the signal frame, so that a
 * walk looks the same whichever handler was installed first. */
static int resolve_go_frame(struct native_context *context)
{
	if (context->interrupted)
		return UWX_ERR_BUSY;
	uint64_t signal_context = forwarded_signal_context(context);
	if (!signal_context)
		return UWX_ERR_CANTUNWIND;
	int status = rules_set_abi_frame(context, SIGNAL_FRAME_CODE);
	context->signal_context = signal_context;
	return status;
}

static uint64_t key_of(const struct native_context *context, uint64_t ip) { return ip << 1 | context->interrupted; }

static int read_row(struct native_context *context, uint64_t ip, const struct cfi_table *table, uint32_t origin)
{
	uint64_t address = ip - !context->interrupted, entry = cfi_search(table, address);
	int status = cfi_row_at(table, entry, address, &context->row);
	if (status != UWX_OK)
		return status;
	if (is_remote(context) || !abridge(context))
		return set_form(context, FRAME_FULL, context->row.function_start);
	uint64_t fingerprint = module_is_permanent(&context->module) ? 0 : cfi_fingerprint(table, entry);
	uint64_t build = fingerprint ? module_build(&context->module) : 0;
	row_cache_put(key_of(context, ip), &context->brief, (struct row_source){fingerprint, build ? build : fingerprint, entry | origin});
	return UWX_OK;
}

/* These rows are never remembered: nothing tells when their code is replaced. */
static int read_registered_row(struct native_context *context, uint64_t ip)
{
	int status = registered_row(context, ip - !context->interrupted);
	return status == UWX_OK ? set_form(context, FRAME_FULL, context->row.function_start) : status;
}

int rules_outside_modules(struct native_context *context, uint64_t ip)
{
	int status = read_registered_row(context, ip);
	return status == UWX_ERR_NOUENTRY ? assume_leaf(context, UWX_ERR_LOOKUPERR) : status;
}

__attribute__((noinline)) int rules_compute(struct native_context *context, uint64_t ip)
{
	uint64_t address = ip - !context->interrupted;
	context->brief.form = FRAME_UNRESOLVED;
	bool in_module = target_enter_module(context, address);
	if (is_signal_frame(context, ip))
		return rules_set_abi_frame(context, SIGNAL_FRAME_CODE);
	if (!in_module)
		return rules_outside_modules(context, ip);

	int status = read_row(context, ip, &context->module.table, 0);
	if (status != UWX_ERR_NOUENTRY)
		return status;
	if (!is_remote(context) && context->source.is_go_code(address))
		return resolve_go_frame(context);
	struct cfi_table table;
	if (target_file_table(context, &table))
		status = read_row(context, ip, &table, IN_FILE_TABLE);
	if (status == UWX_ERR_NOUENTRY)
		status = read_registered_row(context, ip);
	if (status == UWX_ERR_NOUENTRY)
		status = assume_leaf(context, status);
	return status == UWX_ERR_NOUENTRY ? assume_startup_frame(context, status) : status;
}

/* Another library may have taken the place of the one that a row came from, even with the same name,
 * size and link map. Only the bytes themselves can tell. */
__attribute__((noinline)) bool rules_still_hold(struct native_context *context, uint64_t address, const struct row_source *source)
{
	if (!span_holds(context->module.code, address, 1) && !module_find(address, &context->module))
		return false;
	if (!(source->entry & IN_FILE_TABLE))
		return cfi_fingerprint(&context->module.table, source->entry) == source->fingerprint;
	struct cfi_table table;
	return files_table(&context->module, &table) &&
	       cfi_fingerprint(&table, source->entry - IN_FILE_TABLE) == source->fingerprint;
}

int rules_find(struct native_context *context, uint64_t ip)
{
	struct row_source source;
	if ((int64_t)ip > 0 && row_cache_get(key_of(context, ip), &context->brief, &source) &&
	    (!source.fingerprint || rules_still_hold(context, ip - !context->interrupted, &source)))
		return UWX_OK;
	return rules_compute(context, ip);
}
