//go:build amd64 || arm64

#include "native/capture.h"

	capturing uwx_self_init_context, self_begin
	capturing stx_backtrace, self_backtrace
