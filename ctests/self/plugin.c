/* A library that calls back. Its two sizes have the same layout, but other frames and other lines. */
void plugin_call(void (*callback)(void));

void plugin_call(void (*callback)(void))
{
#ifdef LARGE
	volatile char frame[400] __attribute__((unused));
#line 203
	frame[0] = 0, callback(), frame[1] = 0;
#else
	volatile char frame[200] __attribute__((unused));
#line 103
	frame[0] = 0, callback(), frame[1] = 0;
#endif
}
