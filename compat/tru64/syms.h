/* This header exists only to be included, and lacks what sym.h lacks. */
#include <sym.h>
