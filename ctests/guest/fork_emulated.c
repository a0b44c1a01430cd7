/* Forks under qemu-user. Version 7.2 lets a child start threads only if it was the newest thread that
 * forked, so fork_test cannot run there. */
#include "guest_lookup.h"

static int do_nothing(void) { return RIGHT; }
static int collect_garbage(void) { return outcome_for(make_garbage()); }
static int fork_and_collect(void) { return in_child(collect_garbage); }

int main(void)
{
	for (int i = 0; i < 3; i++) {
		SUCCEEDS(open_look_up_close());
		CHECK_EQ(in_child(do_nothing), RIGHT);
		CHECK_EQ(on_threads(1, fork_and_collect), 0);
	}
	return check_summary();
}
