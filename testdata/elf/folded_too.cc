extern volatile int sink __attribute__((visibility("hidden")));

extern "C" int twin_c(int value)
{
	return value * sink + 3; /* c */
}

int twin_mangled(int value)
{
	return value * sink + 3; /* mangled */
}
