/* A library that calls back. Its two sizes have the same layout, but other frames and other lines. */
#include <stdlib.h>

void plugin_call(void (*callback)(void));

/* The start-up files' destructor runs the handlers of atexit. */
void plugin_at_unload(void (*callback)(void));
void plugin_at_unload(void (*callback)(void)) { atexit(callback); }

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
