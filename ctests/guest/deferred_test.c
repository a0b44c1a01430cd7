/* A program that asks, as it is linked, for the runtime to start at its first call. */
#include "guest_lookup.h"

/* The runtime reserves more than a gigabyte. */
enum { RUNTIME_KB = 1 << 20 };

static int start_on_many_threads(void) { return on_threads(16, open_look_up_close) ? WRONG : RIGHT; }

int main(void)
{
	long before = memory_figure("VmSize");
	CHECK_EQ(uwx_free(uwx_init()), UWX_OK);
	for (int i = 0; i < 10; i++)
		CHECK_EQ(in_child(start_on_many_threads), RIGHT);
	CHECK(memory_figure("VmSize") - before < RUNTIME_KB);
	SUCCEEDS(open_look_up_close());
	CHECK(memory_figure("VmSize") - before > RUNTIME_KB);
	return check_summary();
}
