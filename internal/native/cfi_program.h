/* The instructions of a frame description entry, and what its common entry (CIE) says of them. */
#ifndef LIBST_NATIVE_CFI_PROGRAM_H
#define LIBST_NATIVE_CFI_PROGRAM_H

#include "bytes.h"
#include "cfi.h"

#pragma GCC visibility push(hidden)

struct cfi_program {
	struct bytes initial, instructions;
	uint64_t code_factor, data_factor;
	uint64_t bias, displacement;
	uint8_t address_encoding;
};

/* Of the DW_EH_PE encodings, those that cfi_read_pointer leaves to its caller. */
enum { PE_FUNCREL = 0x40, PE_APPLICATION = 0x70, PE_INDIRECT = 0x80 };

/* Reads a pointer in one of the DW_EH_PE encodings, from bytes with the displacement of a cfi_table. */
uint64_t cfi_read_pointer(struct bytes *bytes, uint8_t encoding, uint64_t displacement);

/* Runs a program from row->function_start up to address, and so fills in the row's rules, which
 * start as zeros. Returns false if the program is invalid. */
bool cfi_run(const struct cfi_program *program, uint64_t address, struct cfi_row *row);

#pragma GCC visibility pop

#endif
