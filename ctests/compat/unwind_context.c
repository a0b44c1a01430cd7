/* The context of an _Unwind_Backtrace callback, used as an environment. */
#include <unwind.h>

#include "../self/walker.h"

struct frames {
	int count, nests;
	uint64_t ips[MAX_FRAMES], return_address;
	char names[1024];
	struct uwx_env *last;
};

static void trace(int nests);

static _Unwind_Reason_Code note_frame(struct _Unwind_Context *context, void *argument)
{
	struct frames *frames = argument;
	struct uwx_env *env = frames->last = (struct uwx_env *)context;
	uint64_t ip = 1, offset = 1, start = 0;
	char *module = "unset", *function = "unset", *file = NULL;
	if (frames->nests && frames->count < 2)
		trace(0);
	CHECK_EQ(uwx_get_reg(env, UWX_REG_IP, &ip), UWX_OK);
	CHECK_EQ(ip, _Unwind_GetIP(context));
	if (frames->return_address)
		CHECK_EQ(ip, frames->return_address);
	frames->return_address = 0;
	uwx_get_reg(env, UWX_REG_RP, &frames->return_address);

	if (uwx_get_sym_info(env, &module, &function, &offset) != UWX_OK) {
		CHECK(!module && !function && !offset);
	} else if (strstr(module, "unwind_context")) {
		CHECK(uwx_get_funcstart(env, &start) == UWX_OK && start + offset == ip);
		CHECK(uwx_get_module_info(env, NULL, &start) == UWX_OK && start < ip);
		if (uwx_get_source_info(env, NULL, &file, NULL, NULL) == UWX_OK && file && strstr(file, "unwind_context.c"))
			strcat(strcat(frames->names, function), " ");
	}
	if (ip)
		frames->ips[frames->count++] = ip;
	return _URC_NO_REASON;
}

OWN_FRAME static void trace(int nests)
{
	struct frames frames = {.nests = nests};
	void *expected[MAX_FRAMES];
	CHECK_EQ(_Unwind_Backtrace(note_frame, &frames), _URC_END_OF_STACK);
	CHECK_EQ(frames.count, backtrace(expected, MAX_FRAMES));
	for (int i = 1; i < frames.count; i++)
		CHECK_EQ(frames.ips[i], expected[i]);
	CHECK_STR(frames.names, nests ? "trace on_signal main " : "trace note_frame trace on_signal main ");
	CHECK_EQ(uwx_get_reg(frames.last, UWX_REG_IP, NULL), UWX_ERR_NOENV);
}

OWN_FRAME static void on_signal(int number)
{
	trace(number);
	NO_TAIL_CALL();
}

int main(void)
{
	signal(SIGUSR1, on_signal);
	raise(SIGUSR1);
	return check_summary();
}
