/* elfutils' debuginfod client, which is loaded only when a download is asked for. */
#ifndef LIBST_DEBUGINFOD_H
#define LIBST_DEBUGINFOD_H

/* Stores the path of the debug file in the client's cache, which the caller frees. Returns 0, the
 * client's errno value, ELIBACC if there is no client, EBUSY during a fork, or EPERM in a
 * set-user-ID program. */
int download_debug_file(const char *hex_build_id, char **path);

#endif
