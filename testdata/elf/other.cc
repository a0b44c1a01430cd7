#include "app.h"

volatile int sink;

struct Box {
	int held;
	CALLED explicit Box(int value);
};

Box::Box(int value) : held(value)
{
	MARK(8);
}

CALLED void app::complain() { sink = -1; }

int app::across(int value)
{
	MARK(9);
	return shared(Box(value).held) + 1;
}
