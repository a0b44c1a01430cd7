/* Process objects. */
#include <st_ext.h>

#include "entry.h"

ENTRY(stx_process_open, (pid_t pid, stx_process_t **process), (pid, (uintptr_t *)process), process, *process = NULL)

ENTRY(stx_process_open_core, (const char *path, const char *program, const char *sysroot, stx_process_t **process),
      ((char *)path, (char *)program, (char *)sysroot, (uintptr_t *)process), path && process, *process = NULL)

ENTRY(stx_process_refresh, (stx_process_t *process), (HANDLE(process)), process, )
ENTRY(stx_process_close, (stx_process_t *process), (HANDLE(process)), process, )

ENTRY(stx_process_modules, (stx_process_t *process, stx_module_t **modules, size_t *count),
      (HANDLE(process), (uintptr_t *)modules, count), process && modules && count, *modules = NULL, *count = 0)

ENTRY(stx_process_addrs_to_frames, (stx_process_t *process, const st_addr_t *addrs, size_t count, stx_answer_t **answers),
      (HANDLE(process), HANDLE(addrs), count, (uintptr_t *)answers), process && (addrs || !count) && answers, *answers = NULL)

ENTRY(stx_process_threads, (stx_process_t *process, stx_thread_t **threads, size_t *count),
      (HANDLE(process), (uintptr_t *)threads, count), process && threads && count, *threads = NULL, *count = 0)
