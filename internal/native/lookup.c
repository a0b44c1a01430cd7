//go:build amd64 || arm64

/* Resolving a native frame when the lookup callback is the client's own. It may pass the request on
 * to uwx_self_lookupip, refuse it, remap the IP, or describe a frame of generated code. */
#include "frame.h"

enum { MAX_KEYS = 256 };

bool vector_find(const uint64_t *vector, uint64_t key, uint64_t *value)
{
	for (int i = 0; vector && i < MAX_KEYS && vector[2 * i] != UWX_KEY_END; i++) {
		if (vector[2 * i] == key) {
			*value = vector[2 * i + 1];
			return true;
		}
	}
	return false;
}

static bool vector_ends(const uint64_t *vector)
{
	for (int i = 0; vector && vector[2 * i] != UWX_KEY_END; i++)
		if (i == MAX_KEYS)
			return false;
	return true;
}

/* Without further keys, the return address is where a call leaves it: on x86-64, just below PSP. */
static int describe_frame(struct native_context *context, const uint64_t *vector)
{
	uint64_t value, size = CALL_PUSHES, start = 0;
	if (vector_find(vector, UWX_KEY_CONTEXT, &value))
		return rules_set_abi_frame(context, value);
	vector_find(vector, UWX_KEY_FSIZE, &size);
	vector_find(vector, UWX_KEY_FUNCSTART, &start);
	if (vector_find(vector, UWX_KEY_SPILL(UWX_REG_PSP), &value)) {
		if (UWX_GET_DISP_CODE(value) != UWX_DISP_SPPLUS(0))
			return UWX_ERR_CANTUNWIND;
		size = UWX_GET_DISP_OFFSET(value);
	}
	int64_t return_offset = -CALL_PUSHES;
	bool spilled = vector_find(vector, UWX_KEY_SPILL(UWX_REG_RP), &value);
	if (spilled && UWX_GET_DISP_CODE(value) == UWX_DISP_SPREL(0))
		return_offset = UWX_GET_DISP_OFFSET(value) - size;
	else if (spilled && UWX_GET_DISP_CODE(value) == UWX_DISP_PSPREL(0))
		return_offset = 16 - UWX_GET_DISP_OFFSET(value);
	else if (spilled)
		return UWX_ERR_CANTUNWIND;
	if (size > INT32_MAX || return_offset != (int32_t)return_offset)
		return UWX_ERR_CANTUNWIND;

	context->row = (struct cfi_row){
		.cfa = {.kind = CFI_IS_REGISTER, .base = NATIVE_SP, .operand = size},
		.registers[NATIVE_RA] = {.kind = spilled || CALL_PUSHES != 0 ? CFI_AT_OFFSET : CFI_SAME, .operand = return_offset},
		.return_column = NATIVE_RA};
	context->brief = (struct brief_row){.form = FRAME_FULL, .function_start = start};
	return UWX_OK;
}

int lookup_frame(struct native_context *context)
{
	uint64_t ip = context->ip, room[LOOKUP_VECTOR_WORDS], *vector = room;
	vector[0] = UWX_KEY_VERSION;
	vector[1] = UWX_VERSION;
	vector[2] = vector[3] = UWX_KEY_END;
	int answer = context->source.lookupip(UWX_LKUP_LOOKUP, ip, context->source.token, &vector);
	if (answer == UWX_LKUP_REMAP) {
		if (!vector_ends(vector))
			return UWX_ERR_BADKEY;
		vector_find(vector, UWX_KEY_NEWIP, &ip);
		answer = context->source.lookupip(UWX_LKUP_LOOKUP, ip, context->source.token, &vector);
	}

	int status;
	switch (answer) {
	case UWX_LKUP_UTABLE:
		status = is_remote(context) ? rules_compute(context, ip) : rules_find(context, ip);
		break;
	case UWX_LKUP_FDESC:
		status = vector_ends(vector) ? describe_frame(context, vector) : UWX_ERR_BADKEY;
		break;
	case UWX_LKUP_UINFO: /* an Itanium info block */
		status = UWX_ERR_CANTUNWIND;
		break;
	case UWX_LKUP_NOTFOUND:
		return UWX_ERR_IPNOTFOUND;
	default:
		/* uwx_self_lookupip fails for generated code, and for the target of a call through a bad pointer. */
		return target_enter_module(context, ip) ? UWX_ERR_LOOKUPERR : rules_outside_modules(context, ip);
	}
	context->source.lookupip(UWX_LKUP_FREE, 0, context->source.token, &vector);
	return status;
}
