/* This header exists only to be included: it has the constants, but not the records of the symbol
 * table (HDRR, FDR, PDR, SYMR and the others). st.h reads those. */
#include <symconst.h>
