/* The instructions of a frame description entry, and what its common entry (CIE) says of them. */
#ifndef LIBST_NATIVE_CFI_PROGRAM_H
#define LIBST_NATIVE_CFI_PROGRAM_H

#include "bytes.h"
#include "cfi.h"

#pragma GCC visibility push(hidden)

struct cfi_program {
	struct bytes initial, instructions;
	uint64_t code_factor, data_factor;
	uint64_t bias;
	uint8_t address_encoding;
};

/* Reads a pointer in one of the DW_EH_PE encodings. */
uint64_t cfi_read_pointer(struct bytes *bytes, uint8_t encoding);

/* Runs a program from row->function_start up to address, and so fills in the row's rules, which
 * start as zeros. Returns false if the program is invalid. */
bool cfi_run(const struct cfi_program *program, uint64_t address, struct cfi_row *row);

#pragma GCC visibility pop

#endif
