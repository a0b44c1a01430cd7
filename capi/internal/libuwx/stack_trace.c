/* U_STACK_TRACE and _UNW_STACK_TRACE: clients of the public calls that keep clear of malloc and of
 * printf, whose frames would not fit on a small signal stack. */
#include <errno.h>
#include <stdbool.h>
#include <sys/mman.h>
#include <unwind.h>
#include <uwx_self.h>

/* The arena holds an environment, its info and long names; untouched pages cost nothing. */
enum { ARENA_SIZE = 1 << 20, LINE_SIZE = 1024, ALIGNMENT = 16 };

struct trace {
	FILE *stream;
	bool write_failed;
	struct uwx_env *env;
	size_t line_length, arena_used;
	char line[LINE_SIZE];
	_Alignas(ALIGNMENT) char arena[ARENA_SIZE];
};

static void *allocate(void *parm, size_t size)
{
	struct trace *trace = parm;
	if (size > ARENA_SIZE - trace->arena_used)
		return NULL;
	void *block = trace->arena + trace->arena_used;
	trace->arena_used += (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
	return block;
}

/* A line goes out in one piece, also on an unbuffered stream. */
static void print(struct trace *trace, const char *text)
{
	for (; *text; text++) {
		trace->line[trace->line_length++] = *text;
		if (*text == '\n' || trace->line_length == LINE_SIZE) {
			trace->write_failed |= fwrite(trace->line, trace->line_length, 1, trace->stream) != 1;
			trace->line_length = 0;
		}
	}
}

static void print_number(struct trace *trace, const char *prefix, uint64_t value, unsigned base, int width)
{
	char digits[24], *first = digits + sizeof digits - 1;
	for (*first = '\0'; value || width > 0; value /= base, width--)
		*--first = "0123456789abcdef"[value % base];
	print(trace, prefix);
	print(trace, first);
}

static void print_position(struct trace *trace, const char *file, int line)
{
	if (file && line) {
		print(trace, " at ");
		print(trace, file);
		print_number(trace, ":", line, 10, 1);
	}
}

/* The frame's line ends with the innermost position. Each inlined call then says where it was made. */
static void print_source(struct trace *trace)
{
	char *inlined, *file;
	int line, context;
	if (uwx_get_source_info(trace->env, &inlined, &file, &line, &context) != UWX_OK)
		return;
	print_position(trace, file, line);
	while (context) {
		print(trace, "\n    in ");
		print(trace, inlined ? inlined : "??");
		print(trace, ", inlined");
		if (uwx_step_inline(trace->env) != UWX_OK ||
		    uwx_get_source_info(trace->env, &inlined, &file, &line, &context) != UWX_OK)
			return;
		print_position(trace, file, line);
	}
}

static uint64_t current_ip(struct trace *trace)
{
	uint64_t ip = 0;
	uwx_get_reg(trace->env, UWX_REG_IP, &ip);
	return ip;
}

static void print_frame(struct trace *trace, uint64_t number)
{
	char *module = NULL, *function = NULL;
	uint64_t ip = current_ip(trace), base = 0, offset = 0;
	print_number(trace, "(", number, 10, 1);
	print_number(trace, ") 0x", ip, 16, 16);
	bool is_signal_frame = uwx_get_module_info(trace->env, &module, &base) == UWX_ABI_FRAME;
	uwx_get_sym_info(trace->env, NULL, &function, &offset);
	print(trace, " ");
	print(trace, is_signal_frame ? "<signal>" : function ? function : "??");
	print_number(trace, " + 0x", function ? offset : module ? ip - base : 0, 16, 1);
	print(trace, " [");
	print(trace, module ? module : "??");
	print(trace, "]");
	print_source(trace);
	print(trace, "\n");
}

static _UNW_ReturnCode print_frames(struct trace *trace, uint64_t first_ip)
{
	struct uwx_config config = {.flags = UWX_CONFIG_ALLOC, .alloc = allocate, .alloc_parm = trace};
	struct uwx_env *env = trace->env = uwx_init_config(&config, NULL);
	struct uwx_self_info *info = uwx_self_init_info(env);
	uwx_register_callbacks(env, (intptr_t)info, uwx_self_copyin, uwx_self_lookupip);
	int status = uwx_self_init_context(env);
	if (status != UWX_OK)
		return _UNW_INITIALIZATION_FAILED;
	while (status == UWX_OK && current_ip(trace) != first_ip)
		status = uwx_step(env);

	for (uint64_t number = 0; status == UWX_OK && !trace->write_failed; number++) {
		print_frame(trace, number);
		if ((status = uwx_step(env)) == UWX_ABI_FRAME)
			status = uwx_self_do_context_frame(env, info);
	}
	if (fflush(trace->stream) != 0 || trace->write_failed)
		return _UNW_INTERNAL_ERROR;
	return status == UWX_BOTTOM ? _UNW_OK : _UNW_STEP_ERROR;
}

static _UNW_ReturnCode print_trace(FILE *stream, void *return_address)
{
	if (!stream)
		return _UNW_INITIALIZATION_FAILED;
	int saved_errno = errno;
	_UNW_ReturnCode result = _UNW_MEMORY_ALLOCATION_ERROR;
	struct trace *trace =
		mmap(NULL, sizeof *trace, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
	if (trace != MAP_FAILED) {
		trace->stream = stream;
		flockfile(stream);
		result = print_frames(trace, (uint64_t)return_address);
		funlockfile(stream);
		uwx_free(trace->env);
		munmap(trace, sizeof *trace);
	}
	errno = saved_errno;
	return result;
}

void U_STACK_TRACE(void) { print_trace(stderr, __builtin_return_address(0)); }

_UNW_ReturnCode _UNW_STACK_TRACE(FILE *stream) { return print_trace(stream, __builtin_return_address(0)); }
