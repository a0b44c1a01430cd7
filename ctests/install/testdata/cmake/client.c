#include <st_ext.h>
#include <stdio.h>
#include <unwind.h>

int main(void)
{
	printf("%s %s %s %d\n", PACKAGE_VERSION, stx_version(), STX_VERSION, STX_VERSION_NUMBER);
	return _UNW_STACK_TRACE(stdout) != _UNW_OK;
}
