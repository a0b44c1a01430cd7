//go:build amd64 || arm64

#include "cfi_program.h"

enum {
	CFA_NOP = 0x00,
	CFA_SET_LOC = 0x01,
	CFA_ADVANCE_LOC1 = 0x02,
	CFA_ADVANCE_LOC2 = 0x03,
	CFA_ADVANCE_LOC4 = 0x04,
	CFA_OFFSET_EXTENDED = 0x05,
	CFA_RESTORE_EXTENDED = 0x06,
	CFA_UNDEFINED = 0x07,
	CFA_SAME_VALUE = 0x08,
	CFA_REGISTER = 0x09,
	CFA_REMEMBER_STATE = 0x0a,
	CFA_RESTORE_STATE = 0x0b,
	CFA_DEF_CFA = 0x0c,
	CFA_DEF_CFA_REGISTER = 0x0d,
	CFA_DEF_CFA_OFFSET = 0x0e,
	CFA_DEF_CFA_EXPRESSION = 0x0f,
	CFA_EXPRESSION = 0x10,
	CFA_OFFSET_EXTENDED_SF = 0x11,
	CFA_DEF_CFA_SF = 0x12,
	CFA_DEF_CFA_OFFSET_SF = 0x13,
	CFA_VAL_OFFSET = 0x14,
	CFA_VAL_OFFSET_SF = 0x15,
	CFA_VAL_EXPRESSION = 0x16,
	CFA_AARCH64_NEGATE_RA_STATE_WITH_PC = 0x2c,
	CFA_AARCH64_NEGATE_RA_STATE = 0x2d,
	CFA_GNU_ARGS_SIZE = 0x2e,
	CFA_GNU_NEGATIVE_OFFSET_EXTENDED = 0x2f,
	/* These three hold an operand in their low six bits. */
	CFA_ADVANCE_LOC = 0x40,
	CFA_OFFSET = 0x80,
	CFA_RESTORE = 0xc0
};

/* Of the states that are still remembered at the address. Each may cost a pass over the instructions. */
enum { MAX_REMEMBERED = 1024 };

struct state {
	struct cfi_rule cfa, registers[NATIVE_REGISTERS];
	int32_t cfa_offset; /* outlasts a CFA expression, after which assembly code may name a register again */
};

struct machine {
	const struct cfi_program *program;
	struct bytes code;
	uint64_t location, origin;
	struct state now, initial;

	/* A signal stack has no room for a stack of states, so only the outermost is kept. Restoring it
	 * undoes all that came between. If it is never restored, run goes back and passes over it. */
	struct {
		struct state state;
		uint64_t at, location;
	} remembered;
	uint64_t depth;
	bool skipped_restore;
};

static int32_t narrow(struct machine *machine, uint64_t value)
{
	if ((int64_t)value != (int32_t)value)
		bytes_fail(&machine->code);
	return (int32_t)value;
}

static struct cfi_rule offset_rule(struct machine *machine, enum cfi_kind kind, uint64_t factored)
{
	return (struct cfi_rule){.kind = kind, .operand = narrow(machine, factored * machine->program->data_factor)};
}

/* A value that is held in a register that we do not track is as good as lost. */
static struct cfi_rule register_rule(uint64_t base, int32_t offset)
{
	if (base >= NATIVE_REGISTERS)
		return (struct cfi_rule){.kind = CFI_UNDEFINED};
	return (struct cfi_rule){.kind = CFI_IS_REGISTER, .base = base, .operand = offset};
}

static struct cfi_rule expression_rule(struct machine *machine, enum cfi_kind kind)
{
	uint64_t length = bytes_uleb(&machine->code);
	if (length > UINT16_MAX)
		bytes_fail(&machine->code);
	uint64_t start = bytes_take(&machine->code, length).at;
	return (struct cfi_rule){.kind = kind, .length = length, .operand = narrow(machine, start - machine->origin)};
}

static void define_cfa(struct machine *machine, uint64_t base, uint64_t offset)
{
	machine->now.cfa_offset = narrow(machine, offset);
	machine->now.cfa = register_rule(base, machine->now.cfa_offset);
}

static void define_cfa_offset(struct machine *machine, uint64_t offset)
{
	machine->now.cfa_offset = narrow(machine, offset);
	if (machine->now.cfa.kind == CFI_IS_REGISTER)
		machine->now.cfa.operand = machine->now.cfa_offset;
}

/* Executes an instruction whose first operand, number, is a register. */
static void define_register(struct machine *machine, uint8_t opcode, uint64_t number)
{
	struct bytes *code = &machine->code;
	struct cfi_rule rule = {.kind = CFI_SAME};
	switch (opcode) {
	case CFA_SAME_VALUE:
		break;
	case CFA_UNDEFINED:
		rule.kind = CFI_UNDEFINED;
		break;
	case CFA_RESTORE_EXTENDED:
		if (number < NATIVE_REGISTERS)
			rule = machine->initial.registers[number];
		break;
	case CFA_OFFSET_EXTENDED:
	case CFA_OFFSET_EXTENDED_SF:
		rule = offset_rule(machine, CFI_AT_OFFSET, bytes_leb128(code, opcode == CFA_OFFSET_EXTENDED_SF));
		break;
	case CFA_GNU_NEGATIVE_OFFSET_EXTENDED:
		rule = offset_rule(machine, CFI_AT_OFFSET, -bytes_uleb(code));
		break;
	case CFA_VAL_OFFSET:
	case CFA_VAL_OFFSET_SF:
		rule = offset_rule(machine, CFI_IS_OFFSET, bytes_leb128(code, opcode == CFA_VAL_OFFSET_SF));
		break;
	case CFA_REGISTER:
		rule = register_rule(bytes_uleb(code), 0);
		break;
	case CFA_EXPRESSION:
		rule = expression_rule(machine, CFI_AT_EXPRESSION);
		break;
	case CFA_VAL_EXPRESSION:
		rule = expression_rule(machine, CFI_IS_EXPRESSION);
		break;
	case CFA_DEF_CFA:
		define_cfa(machine, number, bytes_uleb(code));
		return;
	case CFA_DEF_CFA_SF:
		define_cfa(machine, number, bytes_sleb(code) * machine->program->data_factor);
		return;
	case CFA_DEF_CFA_REGISTER:
		define_cfa(machine, number, machine->now.cfa_offset);
		return;
	default:
		bytes_fail(code);
	}
	if (number < NATIVE_REGISTERS)
		machine->now.registers[number] = rule;
}

static void set_location(struct machine *machine)
{
	uint64_t location = cfi_read_pointer(&machine->code, machine->program->address_encoding, machine->program->displacement);
	location += machine->program->bias;
	if (location < machine->location)
		bytes_fail(&machine->code);
	machine->location = location;
}

static void remember_state(struct machine *machine)
{
	if (machine->depth++ > 0)
		return;
	machine->remembered.state = machine->now;
	machine->remembered.at = machine->code.at;
	machine->remembered.location = machine->location;
	machine->skipped_restore = false;
}

static void restore_state(struct machine *machine)
{
	if (machine->depth == 0)
		bytes_fail(&machine->code);
	else if (--machine->depth == 0)
		machine->now = machine->remembered.state;
	else
		machine->skipped_restore = true;
}

static void execute(struct machine *machine)
{
	const struct cfi_program *program = machine->program;
	struct bytes *code = &machine->code;
	uint8_t opcode = bytes_unsigned(code, 1), embedded = opcode & 0x3f;
	switch (opcode >= CFA_ADVANCE_LOC ? opcode - embedded : opcode) {
	case CFA_ADVANCE_LOC:
		machine->location += embedded * program->code_factor;
		break;
	case CFA_ADVANCE_LOC1:
	case CFA_ADVANCE_LOC2:
	case CFA_ADVANCE_LOC4:
		machine->location += bytes_unsigned(code, 1 << (opcode - CFA_ADVANCE_LOC1)) * program->code_factor;
		break;
	case CFA_SET_LOC:
		set_location(machine);
		break;
	case CFA_OFFSET:
		define_register(machine, CFA_OFFSET_EXTENDED, embedded);
		break;
	case CFA_RESTORE:
		define_register(machine, CFA_RESTORE_EXTENDED, embedded);
		break;
	case CFA_REMEMBER_STATE:
		remember_state(machine);
		break;
	case CFA_RESTORE_STATE:
		restore_state(machine);
		break;
	case CFA_DEF_CFA_OFFSET:
		define_cfa_offset(machine, bytes_uleb(code));
		break;
	case CFA_DEF_CFA_OFFSET_SF:
		define_cfa_offset(machine, bytes_sleb(code) * program->data_factor);
		break;
	case CFA_DEF_CFA_EXPRESSION:
		machine->now.cfa = expression_rule(machine, CFI_IS_EXPRESSION);
		break;
	case CFA_GNU_ARGS_SIZE:
		bytes_uleb(code);
		break;
	case CFA_NOP:
	case CFA_AARCH64_NEGATE_RA_STATE: /* see strip_signature */
	case CFA_AARCH64_NEGATE_RA_STATE_WITH_PC:
		break;
	default:
		define_register(machine, opcode, bytes_uleb(code));
	}
}

static bool run(struct machine *machine, struct bytes code, uint64_t address)
{
	machine->code = code;
	for (int pass = 0; pass <= MAX_REMEMBERED; pass++) {
		machine->depth = 0;
		while (bytes_left(&machine->code) && machine->location <= address)
			execute(machine);
		if (machine->code.failed || machine->depth == 0 || !machine->skipped_restore)
			return !machine->code.failed;
		machine->now = machine->remembered.state;
		machine->code.at = machine->remembered.at;
		machine->location = machine->remembered.location;
	}
	return false;
}

bool cfi_run(const struct cfi_program *program, uint64_t address, struct cfi_row *row)
{
	struct machine machine = {.program = program, .location = row->function_start, .origin = row->origin};
	if (!run(&machine, program->initial, address))
		return false;
	machine.initial = machine.now;
	if (!run(&machine, program->instructions, address))
		return false;
	row->cfa = machine.now.cfa;
	__builtin_memcpy(row->registers, machine.now.registers, sizeof row->registers);
	return row->cfa.kind == CFI_IS_REGISTER || row->cfa.kind == CFI_IS_EXPRESSION;
}
