/* The newest Tru64 formats that libst knows, each as major << 8 | minor. */
#ifndef LIBST_STAMP_H
#define LIBST_STAMP_H

#define OBJ_STAMP 0x030D /* object file */
#define SYM_STAMP 0x030E /* symbol table */

#endif
