/* Call frame information in the form of .eh_frame, interpreted in place. This is C because a signal
 * handler must be able to step through a library that was loaded a moment ago. */
#ifndef LIBST_NATIVE_CFI_H
#define LIBST_NATIVE_CFI_H

#include "machine.h"
#include "own_memory.h"

#pragma GCC visibility push(hidden)

/* A sorted index of frame description entries (FDEs), as in .eh_frame_hdr. */
struct cfi_table {
	const struct cfi_entry {
		int32_t code, fde;
	} *entries;
	uint64_t count;
	uint64_t code_base, fde_base; /* what the entries count from */
	uint64_t bias;                /* added to the addresses in an FDE */
	struct span bounds;           /* the memory that holds the FDEs */
	uint64_t displacement;        /* if that is a copy: from there to the original */
};

enum cfi_kind {
	CFI_SAME,
	CFI_UNDEFINED,
	CFI_AT_OFFSET,     /* saved at CFA + operand */
	CFI_IS_OFFSET,     /* equal to CFA + operand */
	CFI_IS_REGISTER,   /* equal to the register base + operand */
	CFI_AT_EXPRESSION, /* saved where the expression says */
	CFI_IS_EXPRESSION
};

/* An expression is the length bytes at the row's origin + operand. */
struct cfi_rule {
	int32_t operand;
	uint16_t length;
	uint8_t kind, base;
};

/* How to get the caller's registers at one address. The canonical frame address (CFA) is the
 * caller's SP, unless the SP has a rule of its own. */
struct cfi_row {
	struct cfi_rule cfa, registers[NATIVE_REGISTERS];
	uint64_t origin, displacement;
	uint64_t function_start;
	uint8_t return_column;
	bool interrupts_caller; /* the caller's IP is not a return address */
};

/* Reads the search table of an .eh_frame_hdr, all but its bounds. Returns the address of
 * .eh_frame, or 0 if there is no table. */
uint64_t cfi_read_header(struct span header, struct cfi_table *table);

/* Returns the last entry that starts at or before address, or table->count if none does. */
uint64_t cfi_search(const struct cfi_table *table, uint64_t address);

/* Returns a hash, never 0, of all that an entry's rows depend on; or 0 if there is no such entry. */
uint64_t cfi_fingerprint(const struct cfi_table *table, uint64_t entry);

/* Computes the row for address. Gives UWX_ERR_NOUENTRY if the entry does not cover it, and
 * UWX_ERR_BADUDESC if the entry is damaged. */
int cfi_row_at(const struct cfi_table *table, uint64_t entry, uint64_t address, struct cfi_row *row);

/* The same for the FDE at an address within the table's bounds. It needs no entries. */
int cfi_row_of_fde(const struct cfi_table *table, uint64_t fde_address, uint64_t address, struct cfi_row *row);

#pragma GCC visibility pop

#endif
