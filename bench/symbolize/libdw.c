/* elfutils' libdw. */
#include <dwarf.h>
#include <elfutils/libdw.h>
#include <fcntl.h>
#include <stdlib.h>

#include "backend.h"

static Dwarf *debug;

int backend_open(char *path) { return (debug = dwarf_begin(open(path, O_RDONLY), DWARF_C_READ)) != NULL; }

static Dwarf_Line *find_row(uint64_t address, Dwarf_Die *unit, int *line)
{
	Dwarf_Line *row = dwarf_addrdie(debug, address, unit) ? dwarf_getsrc_die(unit, address) : NULL;
	*line = 0;
	dwarf_lineno(row, line);
	return row;
}

unsigned backend_line(uint64_t address)
{
	Dwarf_Die unit;
	int line;
	find_row(address, &unit, &line);
	return (unsigned)line;
}

static Dwarf_Word number_of(Dwarf_Die *entry, unsigned name)
{
	Dwarf_Attribute attribute;
	Dwarf_Word number = 0;
	dwarf_formudata(dwarf_attr(entry, name, &attribute), &number);
	return number;
}

/* Goes down through the entries that hold the address, and reports their frames on the way back. */
static void visit_scopes(Dwarf_Die *parent, uint64_t address, Dwarf_Files *files, struct frame *frame, frame_visitor *visit,
			 void *state, size_t index)
{
	Dwarf_Die entry;
	Dwarf_Attribute attribute;
	for (int done = dwarf_child(parent, &entry); !done; done = dwarf_siblingof(&entry, &entry)) {
		if (dwarf_haspc(&entry, address) <= 0)
			continue;
		visit_scopes(&entry, address, files, frame, visit, state, index);
		if (dwarf_tag(&entry) == DW_TAG_lexical_block)
			return;
		frame->function = dwarf_formstring(dwarf_attr_integrate(&entry, DW_AT_linkage_name, &attribute));
		if (!frame->function)
			frame->function = dwarf_diename(&entry);
		visit(state, index, frame);
		frame->file = dwarf_filesrc(files, number_of(&entry, DW_AT_call_file), NULL, NULL);
		frame->line = (unsigned)number_of(&entry, DW_AT_call_line);
		return;
	}
}

void backend_chains(const uint64_t *addresses, size_t count, frame_visitor *visit, void *state)
{
	for (size_t i = 0; i < count; i++) {
		Dwarf_Die unit;
		Dwarf_Files *files;
		int line;
		Dwarf_Line *row = find_row(addresses[i], &unit, &line);
		if (row && dwarf_getsrcfiles(&unit, &files, NULL) == 0) {
			struct frame frame = {NULL, SIZE_MAX, dwarf_linesrc(row, NULL, NULL), SIZE_MAX, (unsigned)line};
			visit_scopes(&unit, addresses[i], files, &frame, visit, state, i);
		}
	}
}
