/* Demangling C++ names, with the flags that st_set_mangled_name_flag takes too. Link with -lst. */
#ifndef LIBST_DEMANGLE_STRING_H
#define LIBST_DEMANGLE_STRING_H

#define MLD_SHOW_MANGLED_NAME   0x01 /* the stored name, in parentheses if it follows the demangled one */
#define MLD_SHOW_INFO           0x02 /* parameter types and qualifiers */
#define MLD_NO_SPACES           0x04 /* no blanks */
#define MLD_SHOW_DEMANGLED_NAME 0x08 /* the name as in the source; without it nothing is demangled */
#define MLD_DUMP                0x10 /* no effect */
#define MLD_MEMCHECK            0x20 /* no effect */
#define MLD_NO_TEMPLATE_DETAILS 0x40 /* no template arguments */

/* The results of MLD_demangle_string */
#define MLD_SOMETHING_RECOGNIZED  1
#define MLD_NOTHING_RECOGNIZED    0
#define MLD_ERROR                 (-1)
#define MLD_INADEQUATE_ARRAY_SIZE (-2)

#ifdef __cplusplus
extern "C" {
#endif

/* == Demangle the C++ and Rust names in a text ==
 * On Tru64 this was part of libmld. */

/* Copies in to out, a buffer of size bytes that may be in itself, and replaces each word that is an
 * Itanium C++, Rust or DEC C++ name as flags ask. Words are separated by blanks, tabs and line ends,
 * which stay. After any result but the first below, out holds as much of in as fits, with a NUL.
 * Returns MLD_SOMETHING_RECOGNIZED, MLD_NOTHING_RECOGNIZED, MLD_INADEQUATE_ARRAY_SIZE, or MLD_ERROR
 * for a NULL pointer or where a libst call would be refused. */
int MLD_demangle_string(const char *in, char *out, int size, int flags);

#ifdef __cplusplus
}
#endif

#endif
