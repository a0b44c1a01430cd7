/* MLD_demangle_string. */
#include <cmplrs/demangle_string.h>

#include "check.h"

enum { NAME = MLD_SHOW_DEMANGLED_NAME };

static void check_text(const char *in, int size, int flags, int result, const char *expected)
{
	char out[128];
	memset(out, '#', sizeof out);
	CHECK_EQ(MLD_demangle_string(in, out, size, flags), result);
	CHECK_STR(out, expected);
	CHECK_EQ(out[size], '#');
}

int main(void)
{
	check_text("f__1AXic", 100, NAME, MLD_SOMETHING_RECOGNIZED, "A::f");
	check_text("f__1AXic", 100, NAME | MLD_SHOW_INFO | MLD_SHOW_MANGLED_NAME, MLD_SOMETHING_RECOGNIZED, "A::f(int, char) (f__1AXic)");
	check_text("f__1AXic", 100, MLD_SHOW_MANGLED_NAME, MLD_SOMETHING_RECOGNIZED, "f__1AXic");
	check_text(" in  _ZN1A1fEic\tf__1AXic\n", 100, NAME | MLD_SHOW_INFO | MLD_NO_SPACES, MLD_SOMETHING_RECOGNIZED,
		   " in  A::f(int,char)\tA::f(int,char)\n");
	check_text("plain words", 100, NAME, MLD_NOTHING_RECOGNIZED, "plain words");
	check_text("", 1, NAME, MLD_NOTHING_RECOGNIZED, "");
	check_text("f__1AXic", 5, NAME, MLD_SOMETHING_RECOGNIZED, "A::f");
	check_text("f__1AXic", 4, NAME, MLD_INADEQUATE_ARRAY_SIZE, "f__");
	check_text("f__1AXic", 12, NAME | MLD_SHOW_INFO, MLD_INADEQUATE_ARRAY_SIZE, "f__1AXic");
	check_text("plain", 5, NAME, MLD_INADEQUATE_ARRAY_SIZE, "plai");
	check_text(NULL, 100, NAME, MLD_ERROR, "");

	char both[32] = "f__1AXic f__1BXv";
	CHECK_EQ(MLD_demangle_string("f", both, 0, NAME), MLD_INADEQUATE_ARRAY_SIZE);
	CHECK_EQ(MLD_demangle_string("f", NULL, 8, NAME), MLD_ERROR);
	CHECK_EQ(MLD_demangle_string(both, both, sizeof both, NAME | MLD_SHOW_INFO), MLD_SOMETHING_RECOGNIZED);
	CHECK_STR(both, "A::f(int, char) B::f(void)");
	return check_summary();
}
