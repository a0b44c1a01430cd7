/* MLD_demangle_string and its flags, under the other name that Tru64 programs include. */
#include <cmplrs/demangle_string.h>
