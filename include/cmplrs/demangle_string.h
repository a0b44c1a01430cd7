/* How C++ names are shown: the flags of st_set_mangled_name_flag. */
#ifndef LIBST_DEMANGLE_STRING_H
#define LIBST_DEMANGLE_STRING_H

#define MLD_SHOW_MANGLED_NAME   0x01 /* the stored name, in parentheses if it follows the demangled one */
#define MLD_SHOW_INFO           0x02 /* parameter types and qualifiers */
#define MLD_NO_SPACES           0x04 /* no blanks */
#define MLD_SHOW_DEMANGLED_NAME 0x08 /* the name as in the source; without it nothing is demangled */
#define MLD_DUMP                0x10 /* no effect */
#define MLD_MEMCHECK            0x20 /* no effect */
#define MLD_NO_TEMPLATE_DETAILS 0x40 /* no template arguments */

/* The results of MLD_demangle_string. That function was part of libmld, and libst does not have it. */
#define MLD_SOMETHING_RECOGNIZED  1
#define MLD_NOTHING_RECOGNIZED    0
#define MLD_ERROR                 (-1)
#define MLD_INADEQUATE_ARRAY_SIZE (-2)

#endif
