#include "app.h"

#ifdef DISCARDED
// Nothing calls these. Once moved to address 0 they lie over all the code that is kept.
#define UNUSED(name, size) \
	__attribute__((section(".text.unused"))) void name() { __asm__ volatile(".skip " #size); }
#define FOUR_UNUSED(name) UNUSED(name##0, 23) UNUSED(name##1, 23) UNUSED(name##2, 23) UNUSED(name##3, 23)
UNUSED(unused_first, 0x200)
FOUR_UNUSED(unused_a) FOUR_UNUSED(unused_b) FOUR_UNUSED(unused_c)
UNUSED(unused_last, 0x4000)
void unused_small() { sink = 1; }
#endif

CALLED int outer(int value)
{
	value = app::middle(value);
	if (sink == 7) {
		app::complain();
		MARK(4);
		__builtin_trap();
	}
	MARK(5);
	return value;
}

static CALLED int local(int value)
{
	auto twice = [](int half) __attribute__((always_inline)) {
		MARK(6);
		return half * sink;
	};
	return twice(value) + 1;
}

extern "C" CALLED void start()
{
	MARK(7);
	sink = app::across(sink);
	sink = outer(sink) + local(sink) + app::shared<int>(sink);
}
