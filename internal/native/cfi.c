//go:build amd64 || arm64

#include <uwx.h>

#include "cfi_program.h"

enum {
	PE_ABSPTR = 0x00,
	PE_ULEB128 = 0x01,
	PE_UDATA2 = 0x02,
	PE_UDATA4 = 0x03,
	PE_UDATA8 = 0x04,
	PE_SLEB128 = 0x09,
	PE_SDATA2 = 0x0a,
	PE_SDATA4 = 0x0b,
	PE_SDATA8 = 0x0c,
	PE_FORMAT = 0x0f,
	PE_PCREL = 0x10,
	PE_TEXTREL = 0x20,
	PE_DATAREL = 0x30,
	PE_ALIGNED = 0x50
};

static uint64_t read_number(struct bytes *bytes, uint8_t encoding)
{
	if (encoding == PE_ALIGNED)
		bytes_take(bytes, -bytes->at % sizeof(uint64_t));
	switch (encoding & PE_FORMAT) {
	case PE_ABSPTR:
	case PE_UDATA8:
	case PE_SDATA8:
		return bytes_unsigned(bytes, 8);
	case PE_ULEB128:
		return bytes_uleb(bytes);
	case PE_UDATA2:
		return bytes_unsigned(bytes, 2);
	case PE_UDATA4:
		return bytes_unsigned(bytes, 4);
	case PE_SLEB128:
		return bytes_sleb(bytes);
	case PE_SDATA2:
		return bytes_signed(bytes, 2);
	case PE_SDATA4:
		return bytes_signed(bytes, 4);
	default:
		return bytes_fail(bytes);
	}
}

uint64_t cfi_read_pointer(struct bytes *bytes, uint8_t encoding, uint64_t displacement)
{
	uint64_t place = bytes->at, number = read_number(bytes, encoding);
	switch (encoding & ~PE_FORMAT) {
	case PE_ABSPTR:
	case PE_ALIGNED:
	case PE_TEXTREL: /* on both machines these two count from 0 */
	case PE_DATAREL:
		return number;
	case PE_PCREL:
		return place + displacement + number;
	default:
		return bytes_fail(bytes);
	}
}

uint64_t cfi_read_header(struct span header, struct cfi_table *table)
{
	struct bytes bytes = {header.start, header.end, false};
	uint8_t version = bytes_unsigned(&bytes, 1), section_encoding = bytes_unsigned(&bytes, 1);
	uint8_t count_encoding = bytes_unsigned(&bytes, 1), entry_encoding = bytes_unsigned(&bytes, 1);
	uint64_t section = cfi_read_pointer(&bytes, section_encoding, 0);
	uint64_t count = cfi_read_pointer(&bytes, count_encoding, 0);
	if (bytes.failed || version != 1 || entry_encoding != (PE_DATAREL | PE_SDATA4) ||
	    count > (bytes.end - bytes.at) / sizeof *table->entries)
		return 0;
	*table = (struct cfi_table){
		.entries = (const void *)bytes.at, .count = count, .code_base = header.start, .fde_base = header.start};
	return section;
}

uint64_t cfi_search(const struct cfi_table *table, uint64_t address)
{
	uint64_t low = 0, high = table->count;
	while (low < high) {
		uint64_t middle = low + (high - low) / 2;
		if (table->code_base + table->entries[middle].code <= address)
			low = middle + 1;
		else
			high = middle;
	}
	return low ? low - 1 : table->count;
}

/* Returns the CIE or FDE at address without its length, and stores the field that follows: in an
 * FDE, the distance back from that field to the CIE. */
static inline struct bytes open_record(struct span bounds, uint64_t address, uint32_t *link)
{
	uint32_t head[2];
	*link = 0;
	if (!span_holds(bounds, address, sizeof head))
		return (struct bytes){.failed = true};
	__builtin_memcpy(head, (const void *)address, sizeof head);
	if (head[0] < sizeof *link || !span_holds(bounds, address + sizeof head[0], head[0]))
		return (struct bytes){.failed = true};
	*link = head[1];
	return (struct bytes){address + sizeof head, address + sizeof head[0] + head[0], false};
}

static inline uint64_t fde_of(const struct cfi_table *table, uint64_t entry)
{
	return table->fde_base + table->entries[entry].fde;
}

static inline __attribute__((always_inline)) bool open_fde(const struct cfi_table *table, uint64_t address,
							   struct bytes *fde, struct bytes *cie)
{
	uint32_t distance, cie_id;
	*fde = open_record(table->bounds, address, &distance);
	*cie = open_record(table->bounds, fde->at - sizeof distance - distance, &cie_id);
	return !fde->failed && !cie->failed && cie_id == 0;
}

uint64_t cfi_fingerprint(const struct cfi_table *table, uint64_t entry)
{
	struct bytes fde, cie;
	if (entry >= table->count || !open_fde(table, fde_of(table, entry), &fde, &cie))
		return 0;
	uint64_t of_fde = hash_span(fde.at + table->bias, (struct span){fde.at, fde.end});
	return (of_fde + hash_span(cie.at, (struct span){cie.at, cie.end})) | 1;
}

/* Letters that are not known here need no handling, unless their data comes before that of R. */
static bool read_augmentation(const char *letters, struct bytes data, struct cfi_program *program, struct cfi_row *row)
{
	for (; *letters; letters++) {
		if (*letters == 'R')
			program->address_encoding = bytes_unsigned(&data, 1);
		else if (*letters == 'L')
			bytes_take(&data, 1);
		else if (*letters == 'P')
			read_number(&data, bytes_unsigned(&data, 1));
		else if (*letters == 'S')
			row->interrupts_caller = true;
	}
	return !data.failed;
}

/* Stores whether the FDEs of this CIE have augmentation data. */
static bool read_cie(struct bytes cie, struct cfi_program *program, struct cfi_row *row, bool *augmented)
{
	uint8_t version = bytes_unsigned(&cie, 1);
	const char *letters = (const char *)cie.at;
	while (bytes_unsigned(&cie, 1))
		continue;
	if (version == 4)
		bytes_take(&cie, 2); /* the sizes of an address and a segment selector */
	program->code_factor = bytes_uleb(&cie);
	program->data_factor = bytes_sleb(&cie);
	uint64_t return_column = version == 1 ? bytes_unsigned(&cie, 1) : bytes_uleb(&cie);
	if (cie.failed || (version != 1 && version != 3 && version != 4) || return_column >= NATIVE_REGISTERS)
		return false;
	row->return_column = return_column;
	*augmented = *letters == 'z';
	if (*augmented ? !read_augmentation(letters, bytes_take(&cie, bytes_uleb(&cie)), program, row) : *letters)
		return false;
	program->initial = cie;
	return true;
}

int cfi_row_at(const struct cfi_table *table, uint64_t entry, uint64_t address, struct cfi_row *row)
{
	return entry < table->count ? cfi_row_of_fde(table, fde_of(table, entry), address, row) : UWX_ERR_NOUENTRY;
}

int cfi_row_of_fde(const struct cfi_table *table, uint64_t fde_address, uint64_t address, struct cfi_row *row)
{
	struct cfi_program program = {.bias = table->bias, .displacement = table->displacement};
	struct bytes fde, cie;
	bool augmented;
	*row = (struct cfi_row){0};
	if (!open_fde(table, fde_address, &fde, &cie) || !read_cie(cie, &program, row, &augmented))
		return UWX_ERR_BADUDESC;

	uint64_t start = cfi_read_pointer(&fde, program.address_encoding, table->displacement) + table->bias;
	uint64_t size = read_number(&fde, program.address_encoding);
	if (augmented)
		bytes_take(&fde, bytes_uleb(&fde));
	if (fde.failed)
		return UWX_ERR_BADUDESC;
	if (address - start >= size)
		return UWX_ERR_NOUENTRY;
	row->function_start = start;
	row->origin = fde.at;
	row->displacement = table->displacement;
	program.instructions = fde;
	return cfi_run(&program, address, row) ? UWX_OK : UWX_ERR_BADUDESC;
}
