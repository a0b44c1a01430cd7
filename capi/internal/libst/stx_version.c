#include <st_ext.h>

const char *stx_version(void)
{
	return STX_VERSION;
}
