//go:build amd64 || arm64

#include "expression.h"

#include <errno.h>
#include <sys/prctl.h>

#include "cfi_program.h"
#include "frame.h"

enum {
	OP_ADDR = 0x03,
	OP_DEREF = 0x06,
	OP_CONST1U = 0x08, /* up to OP_CONST8S: 1, 2, 4 and 8 bytes, each unsigned and then signed */
	OP_CONST8S = 0x0f,
	OP_CONSTU = 0x10,
	OP_CONSTS = 0x11,
	OP_DUP = 0x12,
	OP_DROP = 0x13,
	OP_OVER = 0x14,
	OP_PICK = 0x15,
	OP_SWAP = 0x16,
	OP_ROT = 0x17,
	OP_ABS = 0x19,
	OP_AND = 0x1a,
	OP_DIV = 0x1b,
	OP_MINUS = 0x1c,
	OP_MOD = 0x1d,
	OP_MUL = 0x1e,
	OP_NEG = 0x1f,
	OP_NOT = 0x20,
	OP_OR = 0x21,
	OP_PLUS = 0x22,
	OP_PLUS_UCONST = 0x23,
	OP_SHL = 0x24,
	OP_SHR = 0x25,
	OP_SHRA = 0x26,
	OP_XOR = 0x27,
	OP_BRA = 0x28,
	OP_EQ = 0x29,
	OP_GE = 0x2a,
	OP_GT = 0x2b,
	OP_LE = 0x2c,
	OP_LT = 0x2d,
	OP_NE = 0x2e,
	OP_SKIP = 0x2f,
	OP_LIT0 = 0x30,
	OP_LIT31 = 0x4f,
	OP_REG0 = 0x50,
	OP_REG31 = 0x6f,
	OP_BREG0 = 0x70,
	OP_BREG31 = 0x8f,
	OP_REGX = 0x90,
	OP_BREGX = 0x92,
	OP_DEREF_SIZE = 0x94,
	OP_NOP = 0x96,
	OP_GNU_ENCODED_ADDR = 0xf1
};

/* The depth is libgcc's. An expression may loop. */
enum { MAX_DEPTH = 64, MAX_OPERATIONS = 1 << 20 };

struct evaluator {
	struct native_context *context;
	uint64_t start;
	struct bytes code;
	uint64_t stack[MAX_DEPTH];
	unsigned depth;
	bool unreadable;
};

static void push(struct evaluator *e, uint64_t value)
{
	if (e->depth == MAX_DEPTH)
		bytes_fail(&e->code);
	else
		e->stack[e->depth++] = value;
}

static uint64_t pop(struct evaluator *e) { return e->depth ? e->stack[--e->depth] : bytes_fail(&e->code); }

static uint64_t peek(struct evaluator *e, uint64_t below)
{
	return below < e->depth ? e->stack[e->depth - 1 - below] : bytes_fail(&e->code);
}

/* Moves the top value down past count others. */
static void sink(struct evaluator *e, unsigned count)
{
	uint64_t top = peek(e, 0);
	peek(e, count);
	if (e->code.failed)
		return;
	for (unsigned i = 1; i <= count; i++)
		e->stack[e->depth - i] = e->stack[e->depth - i - 1];
	e->stack[e->depth - 1 - count] = top;
}

static uint64_t register_value(struct evaluator *e, uint64_t number)
{
	const struct native_context *context = e->context;
#if defined(__x86_64__)
	if (number == NATIVE_RA)
		return context->ip;
#elif defined(__aarch64__)
	/* The size of a frame with SVE locals depends on the number of 8-byte granules in a vector. */
	enum { VECTOR_GRANULES = 46 };
	if (number == VECTOR_GRANULES && is_remote(context))
		return context->remote.vector_granules ? context->remote.vector_granules : bytes_fail(&e->code);
	if (number == VECTOR_GRANULES) {
		int saved_errno = errno, length = prctl(PR_SVE_GET_VL);
		errno = saved_errno;
		return length < 0 ? bytes_fail(&e->code) : (uint64_t)(length & PR_SVE_VL_LEN_MASK) / 8;
	}
#endif
	return number < NATIVE_REGISTERS ? context->registers[number] : bytes_fail(&e->code);
}

static void push_register(struct evaluator *e, uint64_t number)
{
	uint64_t offset = bytes_sleb(&e->code);
	push(e, register_value(e, number) + offset);
}

/* A callback gives whole words only, and the word that begins at address may reach into a hole. */
static bool read_part(struct native_context *context, uint64_t address, uint64_t size, uint64_t *value)
{
	uint64_t before = sizeof *value - size;
	if (native_read_word(context, address, value))
		*value &= UINT64_MAX >> 8 * before;
	else if (before && native_read_word(context, address - before, value))
		*value >>= 8 * before;
	else
		return false;
	return true;
}

static void dereference(struct evaluator *e, uint64_t size)
{
	uint64_t address = pop(e), value;
	if (e->code.failed || size == 0 || size > sizeof value) {
		bytes_fail(&e->code);
	} else if (read_part(e->context, address, size, &value)) {
		push(e, value);
	} else {
		e->unreadable = true;
		bytes_fail(&e->code);
	}
}

static void push_encoded_address(struct evaluator *e)
{
	const struct cfi_row *row = &e->context->row;
	uint8_t encoding = bytes_unsigned(&e->code, 1);
	bool from_function = (encoding & PE_APPLICATION) == PE_FUNCREL;
	uint8_t rest = encoding & ~(PE_INDIRECT | (from_function ? PE_FUNCREL : 0));
	push(e, cfi_read_pointer(&e->code, rest, row->displacement) + (from_function ? row->function_start : 0));
	if (encoding & PE_INDIRECT)
		dereference(e, sizeof(uint64_t));
}

static void jump(struct evaluator *e, bool taken)
{
	uint64_t distance = bytes_signed(&e->code, 2), target = e->code.at + distance;
	if (e->code.failed || target < e->start || target > e->code.end)
		bytes_fail(&e->code);
	else if (taken)
		e->code.at = target;
}

static uint64_t combine(struct evaluator *e, uint8_t opcode)
{
	uint64_t right = pop(e), left = pop(e);
	switch (opcode) {
	case OP_AND:
		return left & right;
	case OP_OR:
		return left | right;
	case OP_XOR:
		return left ^ right;
	case OP_PLUS:
		return left + right;
	case OP_MINUS:
		return left - right;
	case OP_MUL:
		return left * right;
	case OP_DIV:
		if (right == UINT64_MAX) /* the one divisor that can overflow */
			return -left;
		return right ? (uint64_t)((int64_t)left / (int64_t)right) : bytes_fail(&e->code);
	case OP_MOD:
		return right ? left % right : bytes_fail(&e->code);
	case OP_SHL:
		return right < 64 ? left << right : 0;
	case OP_SHR:
		return right < 64 ? left >> right : 0;
	case OP_SHRA:
		return (int64_t)left >> (right < 64 ? right : 63);
	case OP_EQ:
		return left == right;
	case OP_NE:
		return left != right;
	case OP_GE:
		return (int64_t)left >= (int64_t)right;
	case OP_GT:
		return (int64_t)left > (int64_t)right;
	case OP_LE:
		return (int64_t)left <= (int64_t)right;
	case OP_LT:
		return (int64_t)left < (int64_t)right;
	default:
		return bytes_fail(&e->code);
	}
}

static void operate(struct evaluator *e)
{
	struct bytes *code = &e->code;
	uint8_t opcode = bytes_unsigned(code, 1);
	switch (opcode) {
	case OP_LIT0 ... OP_LIT31:
		push(e, opcode - OP_LIT0);
		break;
	case OP_CONST1U ... OP_CONST8S: {
		unsigned size = 1 << (opcode - OP_CONST1U) / 2;
		push(e, opcode & 1 ? (uint64_t)bytes_signed(code, size) : bytes_unsigned(code, size));
		break;
	}
	case OP_CONSTU:
	case OP_CONSTS:
		push(e, bytes_leb128(code, opcode == OP_CONSTS));
		break;
	case OP_ADDR:
		push(e, bytes_unsigned(code, sizeof(uint64_t)));
		break;
	case OP_GNU_ENCODED_ADDR:
		push_encoded_address(e);
		break;
	case OP_REG0 ... OP_REG31:
		push(e, register_value(e, opcode - OP_REG0));
		break;
	case OP_REGX:
		push(e, register_value(e, bytes_uleb(code)));
		break;
	case OP_BREG0 ... OP_BREG31:
		push_register(e, opcode - OP_BREG0);
		break;
	case OP_BREGX:
		push_register(e, bytes_uleb(code));
		break;
	case OP_DEREF:
		dereference(e, sizeof(uint64_t));
		break;
	case OP_DEREF_SIZE:
		dereference(e, bytes_unsigned(code, 1));
		break;
	case OP_DUP:
	case OP_OVER:
		push(e, peek(e, opcode == OP_OVER));
		break;
	case OP_PICK:
		push(e, peek(e, bytes_unsigned(code, 1)));
		break;
	case OP_DROP:
		pop(e);
		break;
	case OP_SWAP:
		sink(e, 1);
		break;
	case OP_ROT:
		sink(e, 2);
		break;
	case OP_ABS:
		if ((int64_t)peek(e, 0) < 0)
			push(e, -pop(e));
		break;
	case OP_NEG:
		push(e, -pop(e));
		break;
	case OP_NOT:
		push(e, ~pop(e));
		break;
	case OP_PLUS_UCONST:
		push(e, pop(e) + bytes_uleb(code));
		break;
	case OP_SKIP:
	case OP_BRA:
		jump(e, opcode == OP_SKIP || pop(e));
		break;
	case OP_NOP:
		break;
	default:
		push(e, combine(e, opcode));
	}
}

int expression_evaluate(struct native_context *context, struct cfi_rule rule, const uint64_t *cfa, uint64_t *result)
{
	uint64_t start = context->row.origin + rule.operand;
	struct evaluator e = {.context = context, .start = start, .code = {start, start + rule.length, false}};
	if (cfa)
		push(&e, *cfa);
	for (int operations = 0; bytes_left(&e.code); operations++) {
		if (operations == MAX_OPERATIONS)
			return UWX_ERR_BADUDESC;
		operate(&e);
	}
	*result = pop(&e);
	return e.unreadable ? UWX_ERR_COPYIN_MSTK : e.code.failed ? UWX_ERR_BADUDESC : UWX_OK;
}
