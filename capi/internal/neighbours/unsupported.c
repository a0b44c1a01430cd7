//go:build !amd64 && !arm64

/* The machines that cannot unwind themselves. */
#include <st_compat.h>
#include <uwx.h>

unsigned long stx_context_capture(struct sigcontext *context) { return 0; }
int stx_context_step(struct sigcontext *context) { return UWX_ERR_CANTUNWIND; }
void *stx_module_at(unsigned long ip, struct load_module_desc *desc, size_t size) { return NULL; }
void *stx_module_numbered(int index, struct load_module_desc *desc, size_t size) { return NULL; }
const char *stx_module_path(const struct load_module_desc *desc, size_t size) { return NULL; }
