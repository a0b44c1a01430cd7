#include "mark.h"

extern volatile int sink;

namespace app {

INLINED int leaf(int value)
{
	MARK(1);
	return value * sink;
}

INLINED int middle(int value)
{
	while (sink) {
		int next = sink;
		if (next > value) {
			int scaled = leaf(next);
			value += scaled;
		}
	}
	MARK(2);
	return value;
}

// Both files instantiate this, and the linker keeps one copy.
template <typename T> CALLED T shared(T value)
{
	MARK(3);
	return value + sink;
}

int across(int value);
__attribute__((cold)) void complain();

} // namespace app
