/* A cross-unwinder: prints the stack of an Itanium program, on any host.
 *
 *	ia64_trace PROGRAM STACK
 *
 * STACK is text. A line is a register and its value, such as "ip 0x4000000000000190" (ip, sp, bsp
 * and cfm are needed; bsp is the address of r32), or an address, a colon and the 64-bit words from
 * there on, as a debugger dumps the two stacks. Numbers are hexadecimal, and # starts a comment. */
#include <stdio.h>

#include "ia64_image.h"

enum { MAX_VALUES = 1 << 16, LINUX_SIGNAL_FRAME = 883 };

struct process {
	char *path;
	struct image image;
	struct uwx_env *env;
	struct uwx_symbol_cache *symbols;
	size_t count;
	struct value {
		int is_register;
		uint64_t address, content;
	} values[MAX_VALUES];
};

static int put(struct process *process, int is_register, uint64_t address, uint64_t content)
{
	if (process->count == MAX_VALUES)
		return 0;
	process->values[process->count++] = (struct value){is_register, address, content};
	return 1;
}

/* The latest value put for an address counts. */
static int get(const struct process *process, int is_register, uint64_t address, uint64_t *content)
{
	for (const struct value *value = process->values + process->count; value-- > process->values;) {
		if (value->is_register == is_register && value->address == address) {
			*content = value->content;
			return 1;
		}
	}
	return 0;
}

static int register_id(const char *name)
{
	static const struct {
		const char *name;
		int id;
	} specials[] = {{"ip", UWX_REG_IP},      {"sp", UWX_REG_SP},    {"bsp", UWX_REG_BSP},       {"cfm", UWX_REG_CFM},
			{"pfs", UWX_REG_AR_PFS}, {"pr", UWX_REG_PREDS}, {"unat", UWX_REG_AR_UNAT}};
	unsigned number;
	for (size_t i = 0; i < sizeof specials / sizeof *specials; i++)
		if (strcmp(name, specials[i].name) == 0)
			return specials[i].id;
	if (sscanf(name, "r%u", &number) == 1 && number < 32)
		return UWX_REG_GR(number);
	return sscanf(name, "b%u", &number) == 1 && number < 8 ? (int)UWX_REG_BR(number) : -1;
}

static int read_line(struct process *process, char *line)
{
	const char *blanks = " \t\r\n";
	line[strcspn(line, "#")] = '\0';
	char *label = strtok(line, blanks), *end;
	if (!label)
		return 1;
	int id = register_id(label);
	uint64_t address = id >= 0 ? (uint64_t)id : strtoull(label, &end, 16);
	if (id < 0 && strcmp(end, ":") != 0)
		return 0;
	for (char *word; (word = strtok(NULL, blanks)); address += 8) {
		uint64_t content = strtoull(word, &end, 16);
		if (*end || !put(process, id >= 0, address, content))
			return 0;
	}
	return 1;
}

static const char *read_stack(struct process *process, const char *path)
{
	FILE *file = fopen(path, "r");
	char *line = NULL;
	size_t room = 0;
	int ok = 1;
	if (!file)
		return "cannot be read";
	while (ok && getline(&line, &room, file) >= 0)
		ok = read_line(process, line);
	free(line);
	fclose(file);
	return ok ? NULL : "has a line that is neither a register nor memory, or is too long";
}

static int copyin(int request, char *loc, uint64_t rem, int len, intptr_t tok)
{
	const struct process *process = (const struct process *)tok;
	uint64_t words[2];
	if (request == UWX_COPYIN_UINFO)
		return image_copyin(&process->image, loc, rem, len);
	for (int i = 0; i < len / 8; i++)
		if (!get(process, request == UWX_COPYIN_REG, rem + 8 * i, &words[i]))
			return 0;
	memcpy(loc, words, len);
	return len;
}

/* Knowing the module and its base, the library reads source positions from the file by itself. */
static int lookup(int request, uint64_t ip, intptr_t tok, uint64_t **vecp)
{
	struct process *process = (struct process *)tok;
	uint64_t *next = *vecp, offset;
	char *function;
	if (request == UWX_LKUP_LOOKUP)
		return image_lookup(&process->image, ip, next);
	if (request == UWX_LKUP_FREE)
		return 0;
	*next++ = UWX_KEY_MODULE;
	*next++ = (uintptr_t)process->path;
	*next++ = UWX_KEY_TBASE;
	*next++ = process->image.text_base;
	if (uwx_find_symbol(process->env, &process->symbols, process->path, image_offset(&process->image, ip), &function,
			    &offset) == UWX_OK) {
		*next++ = UWX_KEY_FUNC;
		*next++ = (uintptr_t)function;
		*next++ = UWX_KEY_FUNCSTART;
		*next++ = ip - offset;
	}
	*next = UWX_KEY_END;
	return UWX_LKUP_SYMINFO;
}

static int begin_walk(struct process *process)
{
	uint64_t ip, sp, bsp, cfm;
	if (!get(process, 1, UWX_REG_IP, &ip) || !get(process, 1, UWX_REG_SP, &sp) ||
	    !get(process, 1, UWX_REG_BSP, &bsp) || !get(process, 1, UWX_REG_CFM, &cfm))
		return UWX_ERR_NOCONTEXT;
	return uwx_init_context(process->env, ip, sp, bsp, cfm);
}

/* Makes the registers in Linux's struct sigcontext those of the starting context. */
static int cross_signal_frame(struct process *process)
{
	static const struct {
		int id, offset, count;
	} saved[] = {{UWX_REG_IP, 40, 1},      {UWX_REG_CFM, 48, 1},     {UWX_REG_BSP, 72, 1},
		     {UWX_REG_AR_UNAT, 96, 1}, {UWX_REG_AR_PFS, 112, 1}, {UWX_REG_PREDS, 128, 1},
		     {UWX_REG_BR(0), 136, 8},  {UWX_REG_GR(0), 200, 32}, {UWX_REG_SP, 200 + 8 * 12, 1}};
	uint64_t sp, context, value, cfm = 0;
	if (uwx_get_reg(process->env, UWX_REG_SP, &sp) != UWX_OK || !get(process, 0, sp + 16, &context))
		return UWX_ERR_UCACCESS;
	for (size_t i = 0; i < sizeof saved / sizeof *saved; i++) {
		for (int n = 0; n < saved[i].count; n++) {
			if (!get(process, 0, context + saved[i].offset + 8 * n, &value)) {
				if (saved[i].id <= UWX_REG_CFM)
					return UWX_ERR_UCACCESS;
				continue;
			}
			if (saved[i].id == UWX_REG_CFM)
				cfm = value;
			/* The kernel saves the end of the register frame. */
			if (saved[i].id == UWX_REG_BSP)
				value = uwx_add_to_bsp(value, -(int)(cfm & 0x7f));
			if (!put(process, 1, saved[i].id + n, value))
				return UWX_ERR_NOMEM;
		}
	}
	return begin_walk(process);
}

static void print_frame(struct uwx_env *env, int depth)
{
	uint64_t ip = 0, offset;
	char *function, *inlined, *file;
	int line;
	uwx_get_reg(env, UWX_REG_IP, &ip);
	printf("(%d) 0x%016" PRIx64, depth, ip);
	int status = uwx_get_sym_info(env, NULL, &function, &offset);
	if (status == UWX_ABI_FRAME)
		printf(" <signal frame>");
	if (status == UWX_OK && function)
		printf(" %s + 0x%" PRIx64, function, offset);
	if (uwx_get_source_info(env, &inlined, &file, &line, NULL) == UWX_OK && file)
		printf(" at %s:%d%s%s", file, line, inlined ? ", in inlined " : "", inlined ? inlined : "");
	putchar('\n');
}

int main(int argc, char **argv)
{
	static struct process process;
	if (argc != 3) {
		fprintf(stderr, "usage: %s PROGRAM STACK\n", argv[0]);
		return 2;
	}
	const char *culprit = process.path = argv[1], *problem = image_open(&process.image, culprit);
	if (!problem)
		problem = read_stack(&process, culprit = argv[2]);
	if (problem) {
		fprintf(stderr, "%s %s\n", culprit, problem);
		return 1;
	}

	struct uwx_env *env = process.env = uwx_init();
	uwx_set_remote(env, process.image.big_endian);
	uwx_set_nofr(env);
	uwx_register_callbacks(env, (intptr_t)&process, copyin, lookup);
	int status = begin_walk(&process);
	for (int depth = 0; status == UWX_OK; depth++) {
		print_frame(env, depth);
		status = uwx_step_inline(env);
		if (status == UWX_ABI_FRAME && uwx_get_abi_context_code(env) == LINUX_SIGNAL_FRAME)
			status = cross_signal_frame(&process);
	}
	uwx_release_symbol_cache(env, process.symbols);
	uwx_free(env);
	if (status != UWX_BOTTOM)
		fprintf(stderr, "the walk ended with status %d\n", status);
	return status != UWX_BOTTOM;
}
