/* The library that the libst tests read. They rely on the line numbers set here. */
#include "sample.h"

int sample_counter = 0x1234;
long sample_table[16];
const char sample_banner[] = "read-only";
__attribute__((weak)) int sample_weak = 1;
static int private_total = 7;
extern int other_value(void);

#line 100
static int twice(int x) {
	private_total += x;
	return 2 * x;
}

#line 200
int sample_entry(int x) {
	int sum = twice(x) + other_value();
	return sum + in_header(x);
}

#line 300
static void *return_address(void) {
	return __builtin_return_address(0);
}

#line 400
void sample_call_site(void **site) {
	*site = 0;
	*site = return_address();
}
