/* The linker folds these, and those of folded_too.cc, into one. */
volatile int sink;

int twin_a(int value)
{
	return value * sink + 3; /* a */
}

int twin_b(int value)
{
	return value * sink + 3; /* b */
}

static __attribute__((used)) int twin_local(int value)
{
	return value * sink + 3; /* local */
}
