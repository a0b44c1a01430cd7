/* Generated code whose rules were given to __register_frame. glibc's backtrace is the oracle. */
#include <execinfo.h>

#include "generated_code.h"
#include "walker.h"

void __register_frame_table(void *sections);

static struct walker walker;
static struct walk walk;
static void *outer_caller;

static OWN_FRAME void walk_here(void)
{
	walk_from_here(walker, &walk);
	NO_TAIL_CALL();
}

static void on_signal(int signal)
{
	(void)signal;
	walk_here();
}

static OWN_FRAME void walk_in_handler(void)
{
	raise(SIGUSR1);
	NO_TAIL_CALL();
}

/* libgcc sorts its records when it first searches them. */
static OWN_FRAME void walk_after_libgcc(void)
{
	void *ips[64];
	int count = backtrace(ips, 64);
	walk_from_here(walker, &walk);
	CHECK(count > 3 && walk_holds(&walk, ips[1]) && walk_holds(&walk, ips[2]) && walk_holds(&walk, ips[count - 1]));
}

static OWN_FRAME int passes(struct generated *code, void (*callback)(void))
{
	outer_caller = __builtin_return_address(0);
	code->call(callback);
	return walk.status == UWX_BOTTOM && walk_holds(&walk, outer_caller);
}

static void test_many(void)
{
	enum { COUNT = 200 };
	static struct generated codes[COUNT];
	for (int i = 0; i < COUNT; i++) {
		generate(&codes[i], page_for_code(), 16 + 16 * (i % 7));
		__register_frame(codes[i].rules);
	}
	for (int i = 0; i < COUNT; i += 33)
		CHECK(passes(&codes[i], walk_here) && passes(&codes[i], walk_in_handler));
	for (int i = 0; i < COUNT; i += 33)
		CHECK(passes(&codes[i], walk_after_libgcc));
	for (int i = 0; i < COUNT; i++)
		__deregister_frame(codes[i].rules);
}

static void test_replaced(void *page, int unregistered_status)
{
	struct generated code;
	for (int size = 16; size <= 48; size += 16) {
		generate(&code, page, size);
		__register_frame(code.rules);
		CHECK(passes(&code, walk_here));
		__deregister_frame(code.rules);
		CHECK(!passes(&code, walk_here));
		CHECK_EQ(walk.status, unregistered_status);
	}
}

static void test_table(void)
{
	static struct generated first, second;
	static void *sections[] = {first.rules, second.rules, NULL};
	generate(&first, page_for_code(), 32);
	generate(&second, page_for_code(), 64);
	__register_frame_table(sections);
	CHECK(passes(&first, walk_here) && passes(&second, walk_here));
}

static int pass_on(int request, uint64_t ip, intptr_t token, uint64_t **vector)
{
	return uwx_self_lookupip(request, ip, token, vector);
}

int main(void)
{
	static _Alignas(65536) char in_module[65536];
	walker = walker_of(uwx_init());
	signal(SIGUSR1, on_signal);
	test_many();
	test_replaced(page_for_code(), UWX_ERR_LOOKUPERR);
	test_replaced(in_module, UWX_ERR_NOUENTRY);
	test_table();
	uwx_register_callbacks(walker.env, (intptr_t)walker.info, uwx_self_copyin, pass_on);
	test_replaced(page_for_code(), UWX_ERR_LOOKUPERR);
	walker_free(walker);
	return check_summary();
}
