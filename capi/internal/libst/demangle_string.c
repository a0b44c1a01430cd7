/* libmld's MLD_demangle_string. */
#include <cmplrs/demangle_string.h>
#include <string.h>

#include "entry.h"

/* Weak, so that a program's own stand-in prevails in a static link too. */
__attribute__((weak)) int MLD_demangle_string(const char *in, char *out, int size, int flags)
{
	if (!in || !out) {
		empty_buffer(out, out ? size : 0);
		return MLD_ERROR;
	}
	if (size < 1)
		return MLD_INADEQUATE_ARRAY_SIZE;
	int result = MLD_ERROR;
	if (gate_enter() == GATE_OPEN) {
		result = go_demangle_string((char *)in, out, size, flags);
		gate_leave();
	}
	if (result != MLD_SOMETHING_RECOGNIZED) {
		size_t length = strnlen(in, (size_t)size - 1);
		memmove(out, in, length);
		out[length] = '\0';
	}
	return result;
}
