//go:build amd64 || arm64

#include "native/capture.h"

	capturing stx_context_capture, context_fill
